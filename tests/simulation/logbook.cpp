#include "tests/simulation/logbook.hpp"

#include <algorithm>

namespace tactus::simulation {

using enum StopRule::Shape;

void Logbook::write(Time time, std::int64_t total, std::optional<std::int64_t> peak) {
  lines_.push_back({time, total, peak, lines_.empty() ? 0 : at(time).integral});
}

std::vector<Logbook::Line>::const_iterator Logbook::first_after(Time time) const {
  return std::ranges::upper_bound(lines_, time, {}, &Line::time);
}

Logbook::Line Logbook::at(Time time) const {
  const Line& last = *std::prev(first_after(time));
  return {time, last.total, last.peak, last.integral + last.total * (time - last.time)};
}

bool Logbook::stops_at(Time now) const {
  if (rule_.deadline && now >= *rule_.deadline) return true;
  const Line line = at(now);
  switch (rule_.shape) {
    case none:
      return false;
    case total_reaches:
      return line.total >= rule_.amount;
    case total_equals:
      return line.total == rule_.amount;
    case peak_equals:
      return line.peak == rule_.amount;
    case only_at_start:
      return now == start_ && line.total >= rule_.amount;
    case only_at:
      return now == start_ + rule_.time && line.total >= rule_.amount;
    case clock_passes:
      return now > start_ + rule_.time;
    case integral_reaches:
      return line.integral >= rule_.amount;
    case total_reached:
      return now >= start_ + rule_.time && at(now - rule_.time).total >= rule_.amount;
  }
  return false;
}

// Ticks at which a comparison turns false are left out, since none of the rules can stop there.
Time Logbook::next_test_after(Time now) const {
  Time due = kForever;
  if (rule_.shape == only_at) due = start_ + rule_.time;
  if (rule_.shape == clock_passes) due = start_ + rule_.time + 1;
  if (rule_.shape == total_reached) {
    const auto line = first_after(now - rule_.time);
    if (line != lines_.end()) due = line->time + rule_.time;
  }
  return std::min(due > now ? due : kForever, rule_.deadline > now ? *rule_.deadline : kForever);
}

std::vector<std::optional<double>> Logbook::measures_at(Time now) const {
  const Line line = at(now);
  return {line.total, line.peak, line.integral, now};
}

}  // namespace tactus::simulation
