// Entities that answer events. The SDK owns the loop and spreads them over the federate's
// processes.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "tactus/context.hpp"
#include "tactus/detail/entity_table.hpp"
#include "tactus/detail/packing.hpp"
#include "tactus/member.hpp"

namespace tactus {

// Describes the entities of type T. A T has
//   void on(const Event&, tactus::Context&);    for each kind of event
//   void start(tactus::Context&);               if it acts during start-up, or when it is created
// If every type of a model can be copied, the model can roll back. An entity must then keep all
// that it changes inside itself.
template <class T>
class Entities {
 public:
  // Makes events of this C++ type the input `name`, which the file's `inputs` can feed too.
  template <class Event>
  Entities& on(std::string_view name) {
    return add_handler<Event>(
        name, [](T& entity, const Event& event, Context& context) { entity.on(event, context); });
  }
  // The same with any method, for inputs that share a C++ type.
  template <class Event>
  Entities& on(std::string_view name, void (T::*method)(const Event&, Context&)) {
    return add_handler<Event>(name, method);
  }

  // `read` is a member, a constant method or a function of a const T&, and gives a number, a truth
  // value or a vector. It is called only if an expression uses the attribute.
  template <class Read>
  Entities& attribute(std::string_view name, Read read) {
    const auto of = [read](const void* entity) { return std::invoke(read, Table::of(entity)); };
    auto& gauge = plan_.gauges.emplace_back();
    gauge.attribute = name;
    if constexpr (std::is_arithmetic_v<decltype(of(nullptr))>) {
      gauge.read_number = [of](const void* entity) { return static_cast<double>(of(entity)); };
      if constexpr (std::is_member_object_pointer_v<Read>) {
        gauge.member = [read](const void* entity) { return &std::invoke(read, Table::of(entity)); };
        gauge.member_size = sizeof(of(nullptr));
      }
    } else {
      gauge.read = [of](const void* entity) { return Value::of(of(entity)); };
    }
    return *this;
  }

  // Says which of the federate's processes hosts an entity. By default they are cut into blocks.
  Entities& place(
      std::function<std::uint32_t(std::uint64_t number, std::uint32_t processes)> rule) {
    plan_.place = std::move(rule);
    return *this;
  }

  // Entities of any type that get the same group are never split over processes, and may send to
  // each other sooner than the lookahead.
  Entities& group(std::function<std::uint64_t(std::uint64_t number)> rule) {
    plan_.group = std::move(rule);
    return *this;
  }

  // Lets Context::create add entities of this type during the run. Their numbers alone say which
  // process hosts them, and they are in no group.
  Entities& creatable() {
    plan_.creatable = true;
    return *this;
  }

  // Lets a run with a journal save these entities for a new process, if all the model's types can.
  // That process makes each entity again, and then puts back what was saved: the data members that
  // are named, or with none the whole T. Each is a plain value with no pointer in it, such as a
  // Timer, or a std::vector, std::deque or std::string of those.
  template <class... Members,
            class = std::enable_if_t<(std::is_member_object_pointer_v<Members> && ...)>>
  Entities& checkpoint(Members... members) {
    if constexpr (sizeof...(members) == 0) {
      return pack_parts([](auto& entity) -> auto& { return entity; });
    } else {
      return pack_parts(members...);
    }
  }
  // The same for any other type.
  Entities& checkpoint(std::function<std::string(const T& entity)> save,
                       std::function<void(T& entity, const std::string& saved)> restore) {
    if (!save || !restore) throw Error(ErrorCode::usage, "checkpoints need both save and restore");
    plan_.archival = {
        "its own text",
        [save = std::move(save)](const void* entity) { return save(Table::of(entity)); },
        [restore = std::move(restore)](void* entity, const std::string& saved) {
          restore(Table::of(entity), saved);
        }};
    return *this;
  }

  // Calls `visit` for each entity of this process, in the order of their numbers, once the run is
  // over and has not failed. With a retrospective finish they are as at the stop, and with a
  // prospective one too; otherwise they may have gone further.
  Entities& at_end(std::function<void(const T& entity, std::uint64_t number)> visit) {
    plan_.at_end = [visit = std::move(visit)](const void* entity, std::uint64_t number) {
      visit(Table::of(entity), number);
    };
    return *this;
  }

 private:
  friend class Model;
  using Table = detail::EntityTableOf<T>;

  explicit Entities(detail::EntityPlan& plan) : plan_(plan) {}

  template <class Event, class Call>
  Entities& add_handler(std::string_view name, Call call) {
    plan_.handlers.push_back(
        {std::string(name), detail::type_key<Event>(),
         [call, input = std::string(name)](void* entity, ValueView value, Context& context) {
           std::invoke(call, Table::of(entity), detail::read_input<Event>(input, value), context);
         }});
    return *this;
  }

  template <class... Parts>
  Entities& pack_parts(Parts... parts) {
    checkpoint(
        [parts...](const T& entity) {
          std::string bytes;
          (detail::pack(bytes, std::invoke(parts, entity)), ...);
          return bytes;
        },
        [parts...](T& entity, std::string_view bytes) {
          (detail::unpack(bytes, std::invoke(parts, entity)), ...);
        });
    std::string layout;
    ((layout +=
      ", " + detail::layout_of<std::remove_reference_t<std::invoke_result_t<Parts, T&>>>()),
     ...);
    plan_.archival.layout = layout.substr(2);
    return *this;
  }

  detail::EntityPlan& plan_;
};

// Every process of the federate must describe the same model.
class Model : public Member {
 public:
  // Returns once the RTI has accepted this process.
  static Model join(const JoinOptions& options = {});

  Model(Model&&) noexcept;
  ~Model();

  // Declares `count` entities, numbered from 0. `make` is called for those of this process, and for
  // each one that is created in it; again, if that is rolled back.
  template <class T>
  Entities<T> entities(std::string_view type, std::uint64_t count,
                       std::function<T(std::uint64_t number)> make) {
    return Entities<T>(
        add(type, count, std::make_unique<detail::EntityTableOf<T>>(std::move(make))));
  }
  template <class T>
  Entities<T> entities(std::string_view type, std::uint64_t count) {
    return entities<T>(type, count, [](std::uint64_t) { return T{}; });
  }

  template <class T>
  Topic<T> output(std::string_view name, std::string_view unit = {}) {
    return Topic<T>(declare_topic(name, unit));
  }

  // Returns when the run is over. If it has failed, throws Error.
  void run();

 private:
  friend struct detail::Untyped;
  explicit Model(const JoinOptions& options);
  detail::EntityPlan& add(std::string_view type, std::uint64_t count,
                          std::unique_ptr<detail::EntityTable> table);
  std::uint32_t declare_topic(std::string_view name, std::string_view unit);

  std::unique_ptr<detail::Host> host_;
};

}  // namespace tactus
