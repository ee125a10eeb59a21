// Finds the first instant at which each of the conditions to pause at holds. It has no part in the
// run's result.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/monitor/replay.hpp"
#include "protocols/monitor/terms.hpp"

namespace tactus::protocols {

class Breakpoints {
 public:
  struct Hit {
    Ticks time;
    std::vector<std::size_t> conditions;  // By the order in which they were added.
    std::string error;                    // If one of those has turned out to be a vector.
  };

  explicit Breakpoints(const Chronology& chronology) : replay_(chronology) {}

  // Before the run. Throws ExpressionError.
  void add(const Bound& condition);
  // It needs every change of these.
  const Slots& slots() const { return slots_; }
  bool needs_every_instant() const { return replay_.evaluator().needs_every_instant(); }

  bool any_left() const { return !left_.empty(); }
  void give_up() { left_.clear(); }

  void record(const Committed& committed) {
    if (any_left()) replay_.add(committed, replay_.visited());
  }
  // All up to `through` has been recorded. Each condition is hit once.
  std::optional<Hit> advance(Ticks through);

 private:
  Replay replay_;
  Slots slots_;
  std::vector<std::size_t> left_;
};

}  // namespace tactus::protocols
