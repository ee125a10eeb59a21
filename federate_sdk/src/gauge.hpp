// Reports an entity's attribute when a call has changed it.
#pragma once

#include <bit>
#include <cstdint>

#include "federate_sdk/src/outputs.hpp"
#include "tactus/detail/entity_table.hpp"

namespace tactus::detail {

// It reads the attribute before and after the call, so that handlers need no code for it and it
// rolls back with the entity.
class Gauge {
 public:
  Gauge(const EntityPlan::Gauge& plan, std::uint32_t slot) : plan_(&plan), slot_(slot) {}

  void note(const void* entity) {
    if (plan_->read_number) {
      bits_ = std::bit_cast<std::uint64_t>(plan_->read_number(entity));
    } else {
      value_ = plan_->read(entity);
    }
  }

  // An entity's first call reports it in any case, and needs no `note`.
  void report(const void* entity, protocols::Engine& engine, bool first) const {
    if (plan_->read_number) {
      const double number = plan_->read_number(entity);
      if (first || std::bit_cast<std::uint64_t>(number) != bits_) engine.set_number(slot_, number);
      return;
    }
    const Value value = plan_->read(entity);
    if (first || value.type() != value_.type() || value.data() != value_.data()) {
      set_attribute(engine, slot_, plan_->attribute, value);
    }
  }

 private:
  const EntityPlan::Gauge* plan_;
  std::uint32_t slot_;
  std::uint64_t bits_ = 0;
  Value value_;
};

}  // namespace tactus::detail
