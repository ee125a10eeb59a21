// All that the RTI makes of attributes: the search for the stop, and the measures.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "protocols/monitor/breakpoints.hpp"
#include "protocols/monitor/search.hpp"

namespace tactus::protocols {

class Monitor {
 public:
  explicit Monitor(const Chronology& chronology = {}, const StopSettings& settings = {})
      : settings_(settings),
        search_(chronology, settings),
        breakpoints_(chronology),
        replay_(chronology),
        last_ran_(chronology.start) {}

  // Before the run. These two throw ExpressionError.
  void stop_when(const Bound& condition) { search_.add_condition(condition); }
  void measure(const Bound& bound);
  // After those: fills in how long each is kept. The `recorded` slots never are.
  void plan(std::vector<Watch>& watches, const std::vector<Kind>& kinds, Slots recorded);
  bool needs_every_instant() const;

  const StopSettings& settings() const { return settings_; }
  Breakpoints& breakpoints() { return breakpoints_; }
  Search& search() { return search_; }
  const Search& search() const { return search_; }

  // Processes may report in any order.
  void record(Rank rank, Request& request);
  // All up to `through` must have been recorded.
  void advance(Ticks through);
  // Passes over the search's finding. From now on no instant stops the run.
  void stop_searching() { searching_ = false; }
  Ticks cleared() const { return cleared_; }
  // The last instant at which anything is known to have run; at least the start.
  Ticks last_ran() const { return last_ran_; }
  std::uint64_t changes() const { return changes_; }

  // The slots whose earlier values matter too.
  Slots remembered() const;
  // Whether anything does look back, if only at the clock.
  bool remembers() const;
  // For what an earlier run has found not to stop it: changes in the order of time, and then a time
  // up to which all have been recalled.
  void recall(const Committed& committed);
  void skip_through(Ticks time);

  // The run ends at `time`, after which processes give up what they have kept.
  void end_at(Ticks time);
  void record_kept(const std::vector<Change>& kept);
  // If some process has not given up its part, those that read what is kept are unknown.
  std::vector<Outcome> measures(bool whole);

 private:
  void validate(const std::vector<Change>& changes, bool kept) const;
  void replay_through(Ticks time);

  StopSettings settings_;
  Search search_;
  bool searching_ = true;
  Breakpoints breakpoints_;
  Replay replay_;  // For the measures.
  std::vector<Bound> measures_;
  std::vector<Watch> watches_;  // By slot.
  std::vector<Kind> kinds_;

  Ticks cleared_ = kBeforeTime;
  Ticks last_ran_;
  std::optional<Ticks> end_;
  std::uint64_t changes_ = 0;
};

}  // namespace tactus::protocols
