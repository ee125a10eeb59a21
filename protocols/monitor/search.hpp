// Finds the first tested instant at which a stop condition holds: the termination detector of
// Abrams and Richardson.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "protocols/monitor/condition.hpp"
#include "protocols/monitor/replay.hpp"
#include "protocols/monitor/screen.hpp"
#include "protocols/monitor/settings.hpp"

namespace tactus::protocols {

// It follows the committed instants. While processes keep their changes, the screen must rule each
// stretch out; where it cannot, the search waits for the details. Tests that wait for a user's
// function line up, and are concluded in the order of time.
class Search {
 public:
  Search(const Chronology& chronology, const StopSettings& settings)
      : chronology_(chronology), settings_(settings), replay_(chronology) {}

  // Before the run, in this order. The first throws ExpressionError.
  void add_condition(const Bound& bound);
  // Adds the slots of which it needs every change.
  void add_needs(Slots& streamed);
  void prepare(const Slots& streamed);

  Inquiry& inquiry() { return inquiry_; }
  const Inquiry& inquiry() const { return inquiry_; }
  const Screen& screen() const { return screen_; }
  const std::vector<Bound>& bounds() const { return bounds_; }
  bool reads(std::uint32_t slot) const { return replay_.reads(slot); }
  bool needs_every_instant() const { return moves_with_time_; }
  bool guesses() const;

  void record(Rank rank, Request& request);
  // Goes as far as it can towards `through`, up to which all has been recorded.
  void advance(Ticks through);

  // Follows an earlier run, and tests nothing.
  void recall(const Committed& committed) { replay_.add(committed, scanned_); }
  void skip_through(Ticks time);

  // No instant up to this one stops the run.
  Ticks cleared() const;
  const std::optional<Finding>& finding() const { return finding_; }
  // The instant from which none of the conditions can hold, once that is cleared.
  std::optional<Ticks> doomed_at() const;
  // Whether it would test nothing more, if nothing that it reads changed after `time`.
  bool is_at_rest_after(Ticks time) const;

  bool wants_details() const { return details_; }
  bool waits_for_details() const { return blocked_; }
  std::uint64_t fetches() const { return fetches_; }

 private:
  // The tests of one instant that may come out true.
  struct Case {
    Finding finding;
    std::vector<std::pair<std::size_t, Condition::Test>> tests{};
  };

  // search.cpp: the way through time.
  Ticks next_instant() const;
  Ticks test_time_for(Ticks change) const;
  void visit(Ticks time);
  bool pass_to(Ticks last, Ticks through, Ticks kept_from);
  void note_calm(Ticks through);
  void fetch();

  // search_testing.cpp: what happens at an instant.
  void test();
  void conclude_cases();
  bool must_wait() const;
  void guess();

  Chronology chronology_;
  StopSettings settings_;
  Replay replay_;
  Screen screen_;
  Inquiry inquiry_;

  std::vector<Bound> bounds_;  // The conditions, and then the signs of their doom.
  std::vector<Condition> conditions_;
  std::map<std::size_t, std::size_t>
      signs_;  // Those not yet seen: by place in `bounds_`, in the evaluator.
  bool moves_with_time_ = false;

  Ticks scanned_ = kBeforeTime;  // Each instant up to it is ruled out, or has a case.
  Ticks test_at_ = kEndOfTime;
  Ticks last_change_ = kBeforeTime;
  bool untested_ = false;  // The instant that was last visited.
  std::deque<Case> cases_;
  std::optional<Finding> finding_;
  std::optional<Ticks> doomed_at_;

  bool details_ = false;
  bool blocked_ = false;
  int calm_ = 0;
  std::uint64_t fetches_ = 0;

  std::map<Rank, std::vector<Change>> previews_;
  bool asking_ = false;  // The last test needed a function.
};

}  // namespace tactus::protocols
