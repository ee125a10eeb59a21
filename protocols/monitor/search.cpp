#include "protocols/monitor/search.hpp"

#include <algorithm>

#include "protocols/termination/clock.hpp"
#include "protocols/termination/stability.hpp"

namespace tactus::protocols {
namespace {

using Evaluate = StopSettings::Evaluate;

// A fetch costs a round trip and a look at every entity, so details go on coming until the screen
// could have done without them this many times in a row.
constexpr int kCalmEnough = 16;

}  // namespace

void Search::add_condition(const Bound& bound) {
  conditions_.emplace_back(bound, replay_.evaluator());
  replay_.note_slots(bound);
  bounds_.push_back(bound);
  if (expressions::moves_with_time(bound.root(), chronology_.resolution)) {
    moves_with_time_ = true;
    replay_.follow_every_instant();
  }
}

void Search::add_needs(Slots& streamed) {
  const bool screens = settings_.evaluate != Evaluate::sequential;
  for (const Bound& bound : bounds_) {
    add_streamed(bound, streamed);
    if (!moves_with_time_ && (screens || settings_.every != Ticks{0})) continue;
    bound.for_each_slot(bound.root(), [&](const Binding& each) { streamed.insert(each.slot); });
  }

  // A condition that is a constant says that the run is meant to have no stop.
  std::vector<Bound> signs;
  for (const Bound& bound : bounds_) {
    if (auto doom = doom_of(bound)) signs.push_back(std::move(doom->sign));
  }
  if (settings_.gives_up && signs.size() == bounds_.size() &&
      !std::ranges::all_of(bounds_, &Node::is_constant, &Bound::root)) {
    for (Bound& sign : signs) {
      signs_[bounds_.size()] = replay_.evaluator().add_measure(sign.expression, sign.binder());
      bounds_.push_back(std::move(sign));
    }
  }
  if (screens) add_unscreenable(bounds_, streamed);
}

void Search::prepare(const Slots& streamed) {
  bool reads_kept = false;
  for (const Bound& bound : bounds_) {
    bound.for_each_slot(bound.root(),
                        [&](const Binding& each) { reads_kept |= !streamed.contains(each.slot); });
  }
  if (!reads_kept || settings_.evaluate == Evaluate::sequential) return;
  for (const Bound& bound : bounds_) screen_.add_condition(bound, streamed, replay_.evaluator());
}

void Search::record(Rank rank, Request& request) {
  replay_.add(request.committed, scanned_);
  screen_.record(rank, request.committed);
  if (guesses()) previews_[rank] = std::move(request.preview);
}

void Search::advance(Ticks through) {
  if (conditions_.empty()) scanned_ = std::max(scanned_, through);
  if (conditions_.empty() || finding_) return;
  if (details_ && through > scanned_) note_calm(through);
  const Ticks kept_from = screen_.kept_from();
  blocked_ = false;
  for (conclude_cases(); !finding_ && !must_wait() && !blocked_; conclude_cases()) {
    if (untested_) {
      if (kept_from > replay_.visited()) {
        test();
      } else if (!screen_.rules_out(replay_.evaluator(), through)) {
        fetch();
        break;
      }
      untested_ = false;
      scanned_ = replay_.visited();
    } else if (!pass_to(std::min(instant_before({next_instant()}), through), through, kept_from)) {
      fetch();
    } else if (next_instant() <= through) {
      visit(next_instant());
    } else {
      break;
    }
  }
  screen_.forget_through(scanned_);
  if (asking_ && guesses() && !finding_) guess();
}

void Search::skip_through(Ticks time) {
  while (!conditions_.empty() && next_instant() <= time) visit(next_instant());
  untested_ = false;
  scanned_ = time;
}

Ticks Search::next_instant() const {
  return std::min({replay_.next(), replay_.evaluator().next_due(), test_at_});
}

Ticks Search::test_time_for(Ticks change) const {
  if (settings_.every == Ticks{0} || change <= chronology_.start) return change;
  const Ticks since = distance(chronology_.start, instant_before({change}));
  return add(chronology_.start, next_multiple(since, settings_.every));
}

void Search::visit(Ticks time) {
  if (time != test_at_ || time == replay_.next() || time == replay_.evaluator().next_due()) {
    last_change_ = time;
  }
  replay_.visit(time);
  test_at_ = test_time_for(time);
  untested_ = test_at_ == time;
  if (untested_) test_at_ = kEndOfTime;
  scanned_ = untested_ ? instant_before({time}) : time;
}

// Up to `last` nothing changes but what is kept. False if it cannot go on without that.
bool Search::pass_to(Ticks last, Ticks through, Ticks kept_from) {
  if (last <= scanned_) return true;
  const bool by_interval = settings_.every != Ticks{0};
  if (kept_from > last || screen_.rules_out(replay_.evaluator(), through)) {
    scanned_ = last;
    if (by_interval && kept_from <= last)
      test_at_ = std::min(test_at_, test_time_for(add(last, Ticks{1})));
    return true;
  }
  const Ticks first = test_time_for(std::max(kept_from, add(scanned_, Ticks{1})));
  scanned_ = std::min(last, instant_before({first}));
  if (by_interval) test_at_ = std::min(test_at_, first);
  return by_interval;
}

void Search::note_calm(Ticks through) {
  const bool calm = test_time_for(add(scanned_, Ticks{1})) > through ||
                    screen_.rules_out(replay_.evaluator(), through);
  calm_ = calm ? calm_ + 1 : 0;
  details_ = calm_ < kCalmEnough;
}

void Search::fetch() {
  fetches_ += details_ ? 0 : 1;
  details_ = blocked_ = true;
  calm_ = 0;
}

Ticks Search::cleared() const {
  if (finding_) return instant_before({finding_->time});
  return cases_.empty() ? scanned_ : instant_before({cases_.front().finding.time});
}

std::optional<Ticks> Search::doomed_at() const {
  return doomed_at_ && *doomed_at_ <= cleared() ? doomed_at_ : std::nullopt;
}

bool Search::is_at_rest_after(Ticks time) const {
  return !moves_with_time_ && !finding_ && replay_.next() == kEndOfTime &&
         replay_.evaluator().next_due() == kEndOfTime &&
         cleared() >= test_time_for(std::max(time, last_change_));
}

}  // namespace tactus::protocols
