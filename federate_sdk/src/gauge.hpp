// Reports an entity's attribute when a call has changed it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "federate_sdk/src/outputs.hpp"
#include "tactus/detail/entity_table.hpp"

namespace tactus::detail {

// It reads the attribute before and after the call, so that handlers need no code for it and it
// rolls back with the entity. Of a plain member it compares the bytes, which spares two indirect
// calls for each event.
class Gauge {
 public:
  Gauge(const EntityPlan::Gauge& plan, std::uint32_t slot)
      : plan_(&plan), slot_(slot), is_number_(plan.read_number) {}

  void note(const void* entity) {
    if (is_number_) {
      bits_ = bits_of(entity);
    } else {
      value_ = plan_->read(entity);
    }
  }

  void report(const void* entity, protocols::Engine& engine) const {
    if (!is_number_) return report_value(entity, engine);
    const std::uint64_t bits = bits_of(entity);
    if (bits == bits_) return;
    engine.set_number(slot_, by_bytes() ? plan_->read_number(entity) : std::bit_cast<double>(bits));
  }

  // An entity's first call reports it in any case, and needs no `note`.
  void report_first(const void* entity, protocols::Engine& engine) {
    if (!plan_->read_number)
      return set_attribute(engine, slot_, plan_->attribute, plan_->read(entity));
    if (plan_->member) {
      offset_ = static_cast<const char*>(plan_->member(entity)) - static_cast<const char*>(entity);
      size_ = plan_->member_size;
    }
    engine.set_number(slot_, plan_->read_number(entity));
  }

 private:
  bool by_bytes() const { return size_ == sizeof(std::uint64_t) || size_ == sizeof(std::uint32_t); }

  [[gnu::noinline]] void report_value(const void* entity, protocols::Engine& engine) const {
    const Value value = plan_->read(entity);
    if (value.type() != value_.type() || value.data() != value_.data()) {
      set_attribute(engine, slot_, plan_->attribute, value);
    }
  }

  template <class Word>
  std::uint64_t load(const void* entity) const {
    Word word{};
    std::memcpy(&word, static_cast<const char*>(entity) + offset_, sizeof word);
    return word;
  }

  std::uint64_t bits_of(const void* entity) const {
    if (size_ == sizeof(std::uint64_t)) return load<std::uint64_t>(entity);
    if (size_ == sizeof(std::uint32_t)) return load<std::uint32_t>(entity);
    return std::bit_cast<std::uint64_t>(plan_->read_number(entity));
  }

  const EntityPlan::Gauge* plan_;
  std::uint32_t slot_;
  bool is_number_;
  std::size_t size_ = 0;
  std::ptrdiff_t offset_ = 0;
  std::uint64_t bits_ = 0;
  Value value_;
};

}  // namespace tactus::detail
