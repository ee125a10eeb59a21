// The virtual wall clock, and the order of what happens at one instant of it.
#pragma once

#include <chrono>
#include <cmath>
#include <compare>
#include <cstdint>

#include "protocols/time/tag.hpp"

namespace tactus::timed {

// Whole nanoseconds, so that ties are exact.
using Wall = std::chrono::nanoseconds;

inline Wall wall(protocols::Seconds seconds) { return Wall{std::llrint(seconds * 1e9)}; }
inline protocols::Seconds seconds(Wall wall) { return static_cast<double>(wall.count()) / 1e9; }

// A tick is a simulated nanosecond.
inline protocols::Ticks ticks(double time) { return protocols::Ticks{std::llrint(time * 1e9)}; }
inline double simulated(protocols::Ticks ticks) { return static_cast<double>(count(ticks)) / 1e9; }

// When a processor next does something. All that is sent at an instant, and costs nothing, arrives
// before a process stops listening.
struct Turn {
  enum class Order : std::uint8_t { rti, sending, listening, timeout };

  Wall time = Wall::max();
  Order order = Order::rti;

  friend auto operator<=>(const Turn&, const Turn&) = default;
};

}  // namespace tactus::timed
