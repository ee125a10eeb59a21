// Shows an evaluator the committed changes that it reads, instant by instant.
#pragma once

#include <vector>

#include "protocols/messages/running.hpp"
#include "protocols/monitor/merger.hpp"
#include "protocols/termination/bound.hpp"

namespace tactus::protocols {

class Replay {
 public:
  explicit Replay(const Chronology& chronology)
      : evaluator_(chronology), start_(chronology.start) {}

  Evaluator& evaluator() { return evaluator_; }
  const Evaluator& evaluator() const { return evaluator_; }
  // For each expression that is given to the evaluator.
  void note_slots(const Bound& bound);
  bool reads(std::uint32_t slot) const { return slot < reads_.size() && reads_[slot]; }

  // Also those at which something ran and nothing that it reads has changed.
  void follow_every_instant() { every_instant_ = true; }

  // What was kept for instants up to `passed` is too late for its turn, and only amends the values.
  void add(const Committed& committed, Ticks passed);
  void add_kept(const std::vector<Change>& kept, Ticks passed);

  // The next instant at which something that it reads has changed or, if it needs to know, run.
  Ticks next() const { return visited_ == kBeforeTime ? start_ : pending_.next(); }
  // `time` is not later than that.
  void visit(Ticks time);
  Ticks visited() const { return visited_; }

  std::vector<const Change*> peek(std::size_t each) const { return pending_.peek(each); }

 private:
  void queue(std::vector<Change> changes);

  Evaluator evaluator_;
  std::vector<bool> reads_;  // By slot.
  Merger<Change> pending_;
  bool every_instant_ = false;
  Ticks start_;
  Ticks visited_ = kBeforeTime;
};

}  // namespace tactus::protocols
