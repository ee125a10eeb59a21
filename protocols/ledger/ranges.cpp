#include "protocols/ledger/ranges.hpp"

#include <algorithm>
#include <cmath>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

// These take any number of values.
bool are_tags(auto... tags) { return (is_possible(tags) && ...); }
bool are_times(auto... times) { return ((times >= Ticks{0}) && ...); }
bool are_times_or_none(auto... times) { return ((times >= kBeforeTime) && ...); }

template <class Element>
bool have_times(const std::vector<Element>& all) {
  return std::ranges::all_of(all, [](const Element& each) { return are_times(each.time); });
}

bool is_in_range(const Outlook& outlook) {
  return are_tags(outlook.next, outlook.listens_until, outlook.quiet_until, outlook.conditional) &&
         are_times(outlook.lookahead) &&
         std::ranges::all_of(outlook.appointments, is_possible, &Appointment::tag);
}

bool is_in_range(const Committed& committed) {
  const auto& stretch = committed.stretch;
  return have_times(committed.changes) && have_times(committed.kept) &&
         have_times(committed.publications) &&
         std::ranges::all_of(committed.instants, [](Ticks each) { return are_times(each); }) &&
         are_times(committed.kept_from) && are_tags(committed.through) &&
         are_times_or_none(committed.last_ran, committed.last_spun) &&
         (!committed.fault || are_tags(committed.fault->tag)) &&
         (!stretch || are_times_or_none(stretch->first, stretch->last));
}

}  // namespace

void check_ranges(const Request& request) {
  check(is_in_range(request.outlook) && is_in_range(request.committed) &&
            are_tags(request.latest, request.uncommitted, request.withheld) &&
            are_times(request.first_action) && are_times_or_none(request.needs_decided) &&
            have_times(request.preview) &&
            std::ranges::all_of(request.batches, is_possible, &Batch::least),
        "every time in a request is one that a run can have");
  const auto& forecast = request.forecast;
  check(std::isfinite(request.effort.busy + request.effort.paused) &&
            (!forecast || (forecast->steps >= 0 && forecast->coverage >= 0)),
        "efforts and forecasts are amounts");
}

}  // namespace tactus::protocols
