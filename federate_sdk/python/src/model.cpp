// Binds Model, and the Context that its entities are given.
#include "tactus/model.hpp"

#include <pybind11/stl.h>

#include <random>

#include "entities.hpp"
#include "federate_sdk/src/untyped.hpp"

namespace tactus::python {
namespace {

using namespace py::literals;
using detail::Untyped;
using Name = std::string_view;

// A timer or a topic, as an entity keeps it. It is copied and pickled with the entity, so it holds
// no reference, and the mark keeps one from another model or process from being followed.
template <class Handle>
struct Kept {
  std::uint64_t mark;
  std::optional<Handle> handle;
};
using KeptTimer = Kept<Timer>;
using KeptTopic = Kept<Topic<Value>>;

class ModelSeat final : public Seat {
 public:
  ModelSeat(std::string rti, std::string name, std::optional<double> timeout) {
    const JoinOptions options = options_for(std::move(rti), std::move(name), timeout);
    waiting([&] { model_ = std::make_unique<Model>(Model::join(options)); });
    take(*model_);
  }

  Model& get() const { return static_cast<Model&>(member()); }
  std::uint64_t mark() const { return mark_; }

  void add(const std::string& type, std::uint64_t count, const py::object& behaviour);
  void run();

  Table& table(Name type) const {
    check();
    if (const auto found = tables_.find(type); found != tables_.end()) return *found->second;
    std::string known;
    for (const auto& [name, table] : tables_) known += (known.empty() ? "" : ", ") + name;
    throw Error(ErrorCode::usage,
                "there is no type of entity \"" + std::string(type) + "\". There are: " + known);
  }
  Table& table_to_describe(Name type) const {
    if (ran_) throw Error(ErrorCode::usage, "a model is described first, and then run once");
    return table(type);
  }

  // The SDK's own check of the call is skipped by some of a context's methods.
  Context& context() const {
    check();
    if (call_.context == nullptr) {
      throw Error(ErrorCode::usage, "a context can be used only during its call");
    }
    call_.context->tag();
    return *call_.context;
  }
  const Table& table_of_call() const { return *call_.table; }

 private:
  bool vacate(const std::optional<std::string>&) override {
    model_.reset();
    context_ = py::object();
    return false;
  }

  std::unique_ptr<Model> model_;
  std::map<std::string, Table*, std::less<>> tables_;
  Table::Call call_;
  py::object context_;
  bool ran_ = false;
  std::uint64_t mark_ = std::uint64_t{std::random_device()()} << 32 | std::random_device()();
};

struct ContextView {
  std::shared_ptr<ModelSeat> seat;

  Context& get() const { return seat->context(); }
  Time time(py::handle object) const { return to_time(object, seat->member()); }
  std::optional<Time> delay(py::handle object) const {
    return to_optional_time(object, seat->member());
  }

  void send(Name type, std::uint64_t number, Name input, py::handle object, py::handle after,
            std::int32_t priority) const {
    const Value value = to_value(object);
    const Table& table = seat->table(type);
    Untyped::send(get(), &table, number, table.key_of(input), value, delay(after), priority);
  }

  std::uint64_t create(Name type, Name input, py::handle object, py::handle after,
                       std::int32_t priority) const {
    const std::uint64_t number = Untyped::number_for_child(get());
    send(type, number, input, object, after, priority);
    return number;
  }

  KeptTimer schedule(Name input, py::handle object, py::handle after, std::int32_t priority) const {
    const Value value = to_value(object);
    Context& context = get();
    const detail::TypeKey key = seat->table_of_call().key_of(input);
    return {seat->mark(), Untyped::schedule(context, key, value, time(after), priority)};
  }

  bool cancel(const KeptTimer* timer) const {
    return timer != nullptr && timer->mark == seat->mark() && get().cancel(*timer->handle);
  }

  Topic<Value> topic(const KeptTopic& topic) const {
    if (topic.mark != seat->mark()) throw Error(ErrorCode::usage, "the topic is another model's");
    return *topic.handle;
  }
  void publish(const KeptTopic& kept, py::handle object, py::handle after,
               std::int32_t priority) const {
    get().publish(topic(kept), to_value(object), delay(after), priority);
  }
  void publish_to(const KeptTopic& kept, Name receiver, py::handle object, py::handle after,
                  std::int32_t priority) const {
    get().publish_to(topic(kept), receiver, to_value(object), delay(after), priority);
  }
};

void ModelSeat::add(const std::string& type, std::uint64_t count, const py::object& behaviour) {
  Model& model = get();
  if (!context_) {
    context_ = py::cast(ContextView{std::static_pointer_cast<ModelSeat>(shared_from_this())});
  }
  auto table = std::make_unique<Table>(*this, behaviour, context_, call_);
  Table* added = table.get();
  Untyped::add(model, type, count, std::move(table));
  tables_[type] = added;
}

void ModelSeat::run() {
  Model& model = get();
  ran_ = true;
  try {
    waiting([&] { model.run(); });
  } catch (...) {
    // The SDK may still be connected, and the others would wait until this process ends.
    if (!is_occupied()) leave({}, true);
    throw;
  }
}

template <class Handle>
void bind_kept(py::module_& module, const char* name) {
  using Self = Kept<Handle>;
  py::class_<Self>(module, name)
      .def("__deepcopy__", [](const py::object& self, py::handle) { return self; })
      .def(py::pickle([](const Self& self) { return py::bytes(Value::of(self).data()); },
                      [](const py::bytes& state) {
                        return ValueView(Type::bytes, std::string_view(state)).as<Self>();
                      }));
}

void bind_context(py::module_& module) {
  using Self = const ContextView;
  const auto value = "value"_a = py::none();
  const auto delay = "delay"_a = py::none();
  const auto priority = "priority"_a = 0;
  py::class_<ContextView>(module, "Context")
      .def("now", [](Self& self) { return self.get().now(); })
      .def("tag", [](Self& self) { return to_object(self.get().tag()); })
      .def(
          "to_ticks",
          [](Self& self, py::handle time) { return self.get().to_ticks(self.time(time)); },
          "time"_a)
      .def("number", [](Self& self) { return self.get().number(); })
      .def("sender", [](Self& self) { return to_object(self.get().sender()); })
      .def("random",
           [](Self& self) {
             return Stream{self.seat,
                           [&seat = *self.seat]() -> Random& { return seat.context().random(); }};
           })
      .def("send", &ContextView::send, "type"_a, "number"_a, "input"_a, value, delay, priority)
      .def("create", &ContextView::create, "type"_a, "input"_a, value, delay, priority)
      .def("schedule", &ContextView::schedule, "input"_a, value, "delay"_a = 0, priority)
      .def("cancel", &ContextView::cancel, "timer"_a)
      .def("publish", &ContextView::publish, "topic"_a, value, delay, priority)
      .def("publish_to", &ContextView::publish_to, "topic"_a, "receiver"_a, value, delay, priority)
      .def(
          "on_commit",
          [](Self& self, py::function action, std::size_t bytes) {
            self.get().on_commit(self.seat->action_of(std::move(action)), bytes);
          },
          "action"_a, "bytes"_a = 0)
      .def(
          "set_lookahead",
          [](Self& self, py::handle time) { self.get().set_lookahead(self.time(time)); },
          "lookahead"_a)
      .def(
          "promise",
          [](Self& self, py::handle time, Promise kind) {
            self.get().promise(self.time(time), kind);
          },
          "time"_a, "kind"_a = Promise::unconditional)
      .def(
          "appoint",
          [](Self& self, Name type, std::uint64_t number, py::handle time) {
            Untyped::appoint(self.get(), &self.seat->table(type), number, self.time(time));
          },
          "type"_a, "number"_a, "time"_a);
}

// For a checkpoint. None for one of another model, or a timer that was never set.
template <class Handle>
std::optional<std::uint64_t> number_of(ModelSeat& self, const Kept<Handle>& kept) {
  if (kept.mark != self.mark()) return std::nullopt;
  return Untyped::number_of(*kept.handle);
}

template <void (Table::*kSet)(py::function)>
void set_rule(ModelSeat& self, Name type, py::function rule) {
  (self.table_to_describe(type).*kSet)(std::move(rule));
}

}  // namespace

void bind_model(py::module_& module) {
  using Self = ModelSeat;
  bind_kept<Timer>(module, "Timer");
  bind_kept<Topic<Value>>(module, "Topic");
  bind_context(module);
  py::class_<Self, Seat, std::shared_ptr<Self>>(module, "Model")
      .def(py::init<std::string, std::string, std::optional<double>>())
      .def(
          "output",
          [](Self& self, Name name, Name unit) {
            return KeptTopic{self.mark(), self.get().output<Value>(name, unit)};
          },
          "name"_a, "unit"_a = "")
      .def("run", &Self::run)
      .def("_add", &Self::add)
      .def("_on",
           [](Self& self, Name type, const std::string& input, const py::function& handler) {
             self.table_to_describe(type).on(input, handler);
           })
      .def("_attribute",
           [](Self& self, Name type, std::string name, py::function read) {
             self.table_to_describe(type).attribute(std::move(name), std::move(read));
           })
      .def("_place", &set_rule<&Table::place>)
      .def("_group", &set_rule<&Table::group>)
      .def("_at_end", &set_rule<&Table::at_end>)
      .def("_checkpoint",
           [](Self& self, Name type, std::string layout, py::function save, py::function restore) {
             self.table_to_describe(type).checkpoint(std::move(layout), std::move(save),
                                                     std::move(restore));
           })
      .def("_number_of", &number_of<Timer>)
      .def("_number_of", &number_of<Topic<Value>>)
      .def("_timer",
           [](Self& self, std::optional<std::uint64_t> number) {
             return KeptTimer{self.mark(),
                              number ? Untyped::timer_of_earlier_process(*number) : Timer()};
           })
      .def("_topic",
           [](Self& self, std::optional<std::uint32_t> number) {
             return number ? KeptTopic{self.mark(), Untyped::topic(*number)} : KeptTopic{};
           })
      .def("_creatable",
           [](Self& self, Name type) { self.table_to_describe(type).plan.creatable = true; });
}

}  // namespace tactus::python
