#include "federate_sdk/src/wake_ups.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tactus::detail {
namespace {

using protocols::kEndOfTime;
using protocols::Ticks;
using protocols::TimeError;

// A step that overflows is an error only if the run gets there, so the program is woken at this
// tick to report it.
constexpr Ticks kLastTick{count(kEndOfTime) - 1};

constexpr const char* kOverflow = "the time overflows. Choose a coarser [federation] resolution";

}  // namespace

protocols::Wish WakeUps::wish(Until until, const std::optional<Time>& time) {
  protocols::Wish wish = asked_for(until, time);
  if (session_->welcome().iteration_limit == 0) return wish;

  const protocols::Tag now = session_->tag();
  if (pending_ <= now) pending_ = protocols::kNever;
  // A wake-up in this very instant may have a phase, which no event is to cut short.
  if (wish.wake.time == now.time) return wish;
  if (until != Until::event) pending_ = std::min(pending_, wish.wake);
  wish.wake = std::min(wish.wake, pending_);
  if (!wish.listening) wish = {wish.wake, true, after_instant(now.time)};
  return wish;
}

protocols::Wish WakeUps::asked_for(Until until, const std::optional<Time>& time) const {
  const protocols::Welcome& welcome = session_->welcome();
  const protocols::Resolution& resolution = session_->resolution();
  const protocols::Tag now = session_->tag();
  const bool stepped = welcome.step != Ticks{0};
  if (until == Until::event && stepped) {
    const Ticks step = first_step_from(is_start_up(now) ? now.time : add(now.time, Ticks{1}));
    return {tag_at(std::min(step, kLastTick)), false};
  }
  if (!time) return {};

  Ticks target = add(until == Until::delay ? now.time : Ticks{0}, session_->ticks(*time));
  // A late joiner has had to choose its first time without knowing when it would start.
  const bool excused = until == Until::event || now.time != welcome.start_time;
  if (is_start_up(now) && excused && target < now.time) {
    target = stepped ? first_step_from(now.time) : now.time;
  }
  if (target == kEndOfTime) throw TimeError(kOverflow);
  if (target < now.time) throw TimeError(resolution.text(target) + " is in the past");
  if (stepped && first_step_from(target) != target) {
    const Ticks first = first_step_from(Ticks{0});
    throw TimeError(fmt::format("{} is not a multiple of its step of {}{}", resolution.text(target),
                                resolution.text(welcome.step),
                                first == Ticks{0} ? "" : " after " + resolution.text(first)));
  }
  return {tag_at(target), until == Until::event};
}

// The first at or after `time`, or kEndOfTime.
Ticks WakeUps::first_step_from(Ticks time) const {
  const protocols::Welcome& welcome = session_->welcome();
  const Ticks first = add(welcome.start_time, welcome.offset);
  if (time <= first) return first;
  return add(first, next_multiple(Ticks{count(distance(first, time)) - 1}, welcome.step));
}

protocols::Tag WakeUps::tag_at(Ticks time) const {
  return std::max(after(session_->tag()), protocols::Tag{time, session_->welcome().phase});
}

std::optional<std::string> WakeUps::overflow() const {
  if (session_->tag().time != kLastTick || session_->welcome().step == Ticks{0}) return {};
  return std::string("it cannot take its next step: ") + kOverflow;
}

}  // namespace tactus::detail
