// The steps of the time-stepped protocols. A step is a window of grants, never a rounding of times.
#pragma once

#include <algorithm>

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Nothing is sent below GVT plus the least lookahead, so no round passes that. A step that is
// longer takes several rounds, and with no lookahead a round is one tag.
class Steps {
 public:
  Steps(const Ledger& ledger, const SyncSettings& settings)
      : ledger_(ledger),
        length_(settings.step != Ticks{0} ? settings.step : ledger.least_lookahead()),
        length_is_given_(settings.step != Ticks{0}),
        safe_(ledger.safe_for_all()) {}

  // 0 if there is neither a step nor a lookahead.
  Ticks length() const { return length_; }

  // The start of the step that holds `tag`.
  Tag start_of(Tag tag) const {
    return {Ticks{count(tag.time) - count(tag.time) % count(length_)}, 0};
  }

  // The end of a round that goes to the step after the last one granted, with work or not. Steps
  // before `first`, which must not be above GVT's, are left out.
  Tag end_of_next(const Grants& grants, Tag first = kStartUp) const {
    if (length_ == Ticks{0}) return safe_;
    Tag from = ledger_.gvt();
    for (Rank rank = 0; rank < ledger_.size(); ++rank) {
      if (ledger_[rank].present() && grants.governs(rank))
        from = std::min(from, ledger_[rank].permit.horizon);
    }
    from = std::max(from, first);
    // A lookahead of a nanosecond is not meant as a step, and would take years to walk a second.
    if (!length_is_given_ && ledger_.gvt() > add(from, times(length_, kLongestGap))) {
      from = start_of(ledger_.gvt());
    }
    // The rest of a step that has had a round needs none if it has no work.
    if (from > start_of(from) && ledger_.gvt() >= end_of(from)) from = end_of(from);
    return std::min(end_of(from), safe_);
  }

  // The end of a round that goes to the first step with work, and takes in as many whole steps as
  // the lookahead makes safe.
  Tag end_of_first_with_work() const {
    if (length_ == Ticks{0} || safe_ == kNever || start_of(safe_) <= ledger_.gvt()) return safe_;
    return start_of(safe_);
  }

 private:
  static constexpr std::int64_t kLongestGap = 1000;

  Tag end_of(Tag tag) const { return {next_multiple(tag.time, length_), 0}; }

  const Ledger& ledger_;
  Ticks length_;
  bool length_is_given_;
  Tag safe_;
};

}  // namespace tactus::protocols
