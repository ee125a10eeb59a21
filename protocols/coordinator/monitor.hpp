// Replays committed attribute changes in the order of time, and finds the first instant at which
// the stop condition holds.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocols/messages/running.hpp"
#include "protocols/termination/evaluator.hpp"

namespace tactus::protocols {

class Monitor {
 public:
  // `start` is the run's first instant.
  explicit Monitor(Resolution resolution, Ticks start = {})
      : evaluator_(resolution, start), last_ran_(start), start_(start) {}

  // Before the run. These throw ExpressionError.
  void stop_when(const Expression& condition, const Binder& bind);
  void measure(const Expression& expression, const Binder& bind);
  bool needs_every_instant() const { return evaluator_.needs_every_instant(); }

  // Takes the changes and instants of one request. Processes may report in any order.
  void record(Committed& committed);

  // Visits the instants up to `through`, all of which must have been recorded, and returns the
  // first at which the condition holds.
  std::optional<Ticks> search(Ticks through);

  // The last instant at which anything is known to have run; at least the start.
  Ticks last_ran() const { return last_ran_; }
  // The measures at `time`: the instant that `search` returned, one between its last and
  // `through`, or last_ran().
  std::vector<Outcome> measures_at(Ticks time);

 private:
  static constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

  // Changes from one request, in the order of time. One with kNoSlot only says that something ran.
  struct Run {
    std::vector<Change> changes;
    std::size_t next = 0;
    std::uint64_t arrival = 0;

    Ticks time() const { return next < changes.size() ? changes[next].time : kEndOfTime; }
    // An instance's changes in one instant all come from one process, so arrival orders them.
    bool operator>(const Run& other) const {
      return time() != other.time() ? time() > other.time() : arrival > other.arrival;
    }
  };

  Binder noting(const Binder& bind);
  void push(std::vector<Change> changes);
  void apply_changes_at(Ticks time);
  Ticks next_pending() const;

  Evaluator evaluator_;
  std::optional<std::size_t> condition_;
  std::vector<std::size_t> measures_;
  std::vector<Binding> watched_;  // By slot.

  std::vector<Run> pending_;  // A heap.
  std::uint64_t arrivals_ = 0;
  Ticks visited_ = kBeforeTime;
  Ticks last_ran_;
  Ticks start_;
  // A run that turns out to be quiescent ends before the instants that were due after its last
  // call, so the measures of that call's instant are kept while those are visited.
  std::vector<Outcome> measures_when_last_ran_;
};

}  // namespace tactus::protocols
