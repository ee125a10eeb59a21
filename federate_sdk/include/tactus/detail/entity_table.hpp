// The entities of one C++ type, with that type erased. Not for use outside the SDK.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "tactus/context.hpp"
#include "tactus/detail/shelf.hpp"
#include "tactus/value.hpp"

namespace tactus::detail {

// What a model says about one type of entity.
struct EntityPlan {
  struct Handler {
    std::string input;
    TypeKey event_type;
    std::function<void(void* entity, ValueView, Context&)> call;
  };
  struct Gauge {
    std::string attribute;
    // One of the two is set. A number is the usual case, and much the cheaper.
    std::function<double(const void* entity)> read_number;
    std::function<Value(const void* entity)> read;
    // Set as well if the number is a data member.
    std::function<const void*(const void* entity)> member;
    std::size_t member_size = 0;
  };
  // Empty unless the type checkpoints.
  struct Archival {
    std::string layout;  // A state of another layout is refused.
    std::function<std::optional<std::string>(const void* entity)> save;  // None declines.
    std::function<void(void* entity, const std::string&)> restore;
  };

  std::string name;
  std::uint64_t count = 0;
  TypeKey entity_type = nullptr;
  std::size_t entity_size = 0;
  bool copyable = false;
  bool creatable = false;
  std::vector<Handler> handlers;
  std::vector<Gauge> gauges;
  std::function<std::uint32_t(std::uint64_t number, std::uint32_t processes)> place;
  std::function<std::uint64_t(std::uint64_t number)> group;
  std::function<void(const void* entity, std::uint64_t number)> at_end;
  Archival archival;
};

template <class Event>
Event read_input(const std::string& input, ValueView value) {
  try {
    return value.as<Event>();
  } catch (const Error& error) {
    throw Error(error.code(), "input \"" + input + "\": " + error.what());
  }
}

class EntityTable {
 public:
  virtual ~EntityTable() = default;

  // The entity stays where it is.
  virtual void* create(std::uint64_t number) = 0;
  virtual void recreate(void* entity, std::uint64_t number) = 0;
  virtual void start(void* entity, Context& context) = 0;
  virtual std::uint32_t save(const void* entity) = 0;
  virtual void restore(void* entity, std::uint32_t saved) = 0;
  virtual void discard(std::uint32_t saved) = 0;

  EntityPlan plan;
};

template <class T, class = void>
inline constexpr bool kHasStart = false;
template <class T>
inline constexpr bool
    kHasStart<T, std::void_t<decltype(std::declval<T&>().start(std::declval<Context&>()))>> = true;

template <class T>
class EntityTableOf final : public EntityTable {
 public:
  explicit EntityTableOf(std::function<T(std::uint64_t)> make) : make_(std::move(make)) {
    plan.entity_type = type_key<T>();
    plan.entity_size = sizeof(T);
    plan.copyable = kCopyable;
  }

  void* create(std::uint64_t number) override { return &entities_.emplace_back(make_(number)); }
  void recreate(void* entity, std::uint64_t number) override {
    static_cast<Place*>(entity)->emplace(make_(number));
  }

  void start([[maybe_unused]] void* entity, [[maybe_unused]] Context& context) override {
    if constexpr (kHasStart<T>) of(entity).start(context);
  }

  std::uint32_t save([[maybe_unused]] const void* entity) override {
    if constexpr (kCopyable) return saved_.put(of(entity));
    return 0;
  }
  void restore(void* entity, std::uint32_t saved) override {
    static_cast<Place*>(entity)->emplace(std::move(saved_[saved]));
    saved_.clear(saved);
  }
  void discard(std::uint32_t saved) override { saved_.clear(saved); }

  static T& of(void* entity) { return **static_cast<Place*>(entity); }
  static const T& of(const void* entity) { return **static_cast<const Place*>(entity); }

 private:
  static constexpr bool kCopyable = std::is_copy_constructible_v<T>;
  // Restoring constructs anew, so that an entity may have constant and reference members.
  using Place = std::optional<T>;

  std::function<T(std::uint64_t)> make_;
  std::deque<Place> entities_;
  Shelf<T> saved_;
};

}  // namespace tactus::detail
