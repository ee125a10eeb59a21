// A model for a binding, whose types of entities and events exist only at run time.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "tactus/model.hpp"

namespace tactus::detail {

// The binding brings its own table, and any distinct addresses as the keys of its types.
struct Untyped {
  static EntityPlan& add(Model& model, std::string_view type, std::uint64_t count,
                         std::unique_ptr<EntityTable> table) {
    return model.add(type, count, std::move(table));
  }
  static void send(Context& context, TypeKey receiver, std::uint64_t number, TypeKey event,
                   ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
    context.send(receiver, number, event, value, delay, priority);
  }
  static Timer schedule(Context& context, TypeKey event, ValueView value, const Time& delay,
                        std::int32_t priority) {
    return context.schedule(event, value, delay, priority);
  }
  static std::uint64_t number_for_child(Context& context) { return context.number_for_child(); }
  static void appoint(Context& context, TypeKey receiver, std::uint64_t number, const Time& time) {
    context.appoint(receiver, number, time);
  }

  // What a checkpoint holds of a timer or a topic, and back.
  static std::optional<std::uint64_t> number_of(const Timer& timer) {
    return timer.event_ == nullptr ? std::nullopt : std::optional(timer.sequence_);
  }
  static Timer timer_of_earlier_process(std::uint64_t sequence);
  static std::uint32_t number_of(Topic<Value> topic) { return topic.number_; }
  static Topic<Value> topic(std::uint32_t number) { return Topic<Value>(number); }
};

}  // namespace tactus::detail
