#include "protocols/monitor/monitor.hpp"

#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/monitor/terms.hpp"

namespace tactus::protocols {
namespace {

bool remembers_anything(const Node& node) {
  return node.remembers() || std::ranges::any_of(node.operands, remembers_anything);
}

}  // namespace

void Monitor::measure(const Bound& bound) {
  replay_.evaluator().add_measure(bound.expression, bound.binder());
  replay_.note_slots(bound);
  if (replay_.evaluator().needs_every_instant()) replay_.follow_every_instant();
  measures_.push_back(bound);
}

void Monitor::plan(std::vector<Watch>& watches, const std::vector<Kind>& kinds, Slots recorded) {
  Slots streamed = std::move(recorded);
  streamed.insert(breakpoints_.slots().begin(), breakpoints_.slots().end());
  for (const Bound& bound : measures_) add_streamed(bound, streamed);
  search_.add_needs(streamed);
  search_.prepare(streamed);
  for (Watch& watch : watches) {
    if (streamed.contains(watch.slot)) continue;
    watch.keeping = search_.reads(watch.slot) ? Keeping::until_asked : Keeping::until_end;
  }
  watches_ = watches;
  kinds_ = kinds;
}

bool Monitor::needs_every_instant() const {
  return search_.needs_every_instant() || replay_.evaluator().needs_every_instant() ||
         breakpoints_.needs_every_instant();
}

void Monitor::validate(const std::vector<Change>& changes, bool kept) const {
  for (const Change& change : changes) {
    check(change.slot < watches_.size() && kept == (watches_[change.slot].keeping != Keeping::none),
          "only watched attributes are reported");
    const Kind& kind = kinds_[watches_[change.slot].kind];
    check(change.instance < kind.count || (kind.creatable && is_created(change.instance)),
          "an attribute belongs to an instance that exists");
  }
}

void Monitor::record(Rank rank, Request& request) {
  const Committed& committed = request.committed;
  validate(committed.changes, false);
  validate(request.preview, false);
  validate(committed.kept, true);
  last_ran_ = std::max(last_ran_, committed.last_ran);
  changes_ += committed.changes.size() + committed.kept.size();
  replay_.add(committed, cleared_);
  breakpoints_.record(committed);
  if (searching_) search_.record(rank, request);
}

void Monitor::advance(Ticks through) {
  if (searching_) search_.advance(through);
  cleared_ = std::max(cleared_, searching_ ? search_.cleared() : through);
  replay_through(cleared_);
}

Slots Monitor::remembered() const {
  Slots slots;
  for (const Bound& bound : measures_) add_remembered(bound, slots);
  for (const Bound& bound : search_.bounds()) add_remembered(bound, slots);
  return slots;
}

bool Monitor::remembers() const {
  const auto looks_back = [](const Bound& bound) { return remembers_anything(bound.root()); };
  return std::ranges::any_of(measures_, looks_back) ||
         std::ranges::any_of(search_.bounds(), looks_back);
}

void Monitor::recall(const Committed& committed) {
  validate(committed.changes, false);
  replay_.add(committed, cleared_);
  search_.recall(committed);
}

void Monitor::skip_through(Ticks time) {
  search_.skip_through(time);
  cleared_ = time;
  replay_through(time);
}

// It leaves out the instants that are only due, since a run that turns out to be quiescent ends
// before those that follow its last call.
void Monitor::replay_through(Ticks time) {
  while (replay_.next() <= time) replay_.visit(replay_.next());
}

void Monitor::end_at(Ticks time) {
  end_ = time;
  replay_through(time);
  if (replay_.visited() < time) replay_.visit(time);
}

void Monitor::record_kept(const std::vector<Change>& kept) {
  validate(kept, true);
  if (end_) replay_.add_kept(kept, *end_);
}

std::vector<Outcome> Monitor::measures(bool whole) {
  std::vector<Outcome> values;
  for (std::size_t index = 0; index < measures_.size() && end_; ++index) {
    bool known = true;
    measures_[index].for_each_slot(measures_[index].root(), [&](const Binding& binding) {
      known = known && (whole || watches_[binding.slot].keeping == Keeping::none);
    });
    values.push_back(known ? replay_.evaluator().value(index) : Outcome{});
  }
  return values;
}

}  // namespace tactus::protocols
