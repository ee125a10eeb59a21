// Rules out stretches of time by interval arithmetic, from the ranges that processes report of
// their terms and without their changes.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "protocols/messages/running.hpp"
#include "protocols/monitor/terms.hpp"

namespace tactus::protocols {

class Screen {
 public:
  // What the condition reads besides terms goes into `evaluator`.
  void add_condition(const Bound& condition, const Slots& streamed, Evaluator& evaluator);
  const std::vector<Term>& terms() const { return terms_; }
  // It no longer counts.
  void retire(std::size_t condition) {
    if (!conditions_.empty()) conditions_[condition].code = {Instruction::of(0.0)};
  }

  void record(Rank rank, Committed& committed);
  // The first instant with a change that some process has not told.
  Ticks kept_from() const;
  std::vector<Rank> keepers() const;

  // Whether no condition can hold with the evaluator's present values and those that the terms have
  // from the last instant that is forgotten up to `through`. False if it has no conditions.
  bool rules_out(Evaluator& evaluator, Ticks through);
  void forget_through(Ticks time);

 private:
  struct Condition {
    Code code;  // It loads terms, and has the other leaves as `id` with a place in `parts`.
    std::vector<std::optional<std::size_t>> parts;  // In the evaluator; none for a user's function.
  };

  struct Track {
    Ticks kept_from = kEndOfTime;
    std::vector<Span> settled;  // By term, before the stretches.
    std::deque<Stretch> stretches;
  };

  void add_up(Ticks through);

  std::vector<Term> terms_;
  std::vector<Condition> conditions_;
  std::map<Rank, Track> tracks_;
  std::vector<Span> totals_;  // By term.
  std::optional<Ticks> totals_through_;
  std::vector<Span> stack_;
};

}  // namespace tactus::protocols
