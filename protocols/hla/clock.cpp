#include "protocols/hla/clock.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {
namespace {

void forbid(bool broken, const char* exception, const char* cause) {
  if (broken) throw Violation(exception, cause);
}

void require_granted(const Clock& clock) {
  if (!clock.request) return;
  throw Violation("InTimeAdvancingState",
                  fmt::format("the request to advance to {} has not been granted yet",
                              clock.type.text(clock.request->time)));
}

void require_no_pending(Role role, const char* exception) {
  forbid(role == Role::pending, exception, "the callback that enables it has not come yet");
}

void require_lookahead(const Clock& clock, Ticks lookahead) {
  forbid(!clock.type.holds(lookahead), "InvalidLookahead", "a lookahead is a number from 0 up");
}

void check_advance(const Clock& clock, const Act& call) {
  forbid(call.number > static_cast<std::uint64_t>(Manner::flush), "RTIinternalError",
         "the manner of the advance is not known");
  require_granted(clock);
  require_no_pending(clock.regulation, "RequestForTimeRegulationPending");
  require_no_pending(clock.constraint, "RequestForTimeConstrainedPending");
  if (call.time > clock.type.last()) clock.require_valid(call.time);
  if (call.time >= clock.time) return;
  throw Violation(
      "LogicalTimeAlreadyPassed",
      fmt::format("this federate is at {}, and asks to advance to {}", clock.type.text(clock.time),
                  call.time < Ticks{0} ? "a negative time" : clock.type.text(call.time)));
}

}  // namespace

std::optional<TimeType> TimeType::named(std::string_view name) {
  if (name.ends_with("Factory")) name.remove_suffix(std::string_view("Factory").size());
  for (const TimeType type : {TimeType{true}, TimeType{false}}) {
    if (name.empty() || name == type.name()) return type;
  }
  return std::nullopt;
}

Ticks TimeType::last() const {
  return is_float ? of(std::numeric_limits<double>::infinity()) : kEndOfTime;
}

Ticks TimeType::add(Ticks time, Ticks interval) const {
  if (!is_float || interval == Ticks{0}) return protocols::add(time, interval);
  const Ticks sum = of(as_double(time) + as_double(interval));
  return std::min(std::max(sum, protocols::add(time, Ticks{1})), last());
}

Ticks TimeType::difference(Ticks later, Ticks earlier) const {
  return is_float ? of(as_double(later) - as_double(earlier)) : distance(earlier, later);
}

std::string TimeType::text(Ticks time) const {
  return is_float ? fmt::format("{}", as_double(time)) : fmt::format("{}", count(time));
}

void Clock::check(const Act& call) const {
  switch (call.verb) {
    case Verb::enable_regulation:
      forbid(regulating(), "TimeRegulationAlreadyEnabled", "this federate regulates already");
      require_no_pending(regulation, "RequestForTimeRegulationPending");
      require_granted(*this);
      return require_lookahead(*this, call.time);
    case Verb::disable_regulation:
      return require_regulating();
    case Verb::enable_constraint:
      forbid(constrained(), "TimeConstrainedAlreadyEnabled",
             "this federate is constrained already");
      require_no_pending(constraint, "RequestForTimeConstrainedPending");
      return require_granted(*this);
    case Verb::disable_constraint:
      return forbid(!constrained(), "TimeConstrainedIsNotEnabled",
                    "this federate is not constrained");
    case Verb::advance:
      return check_advance(*this, call);
    case Verb::set_asynchronous:
      forbid(asynchronous && call.has(kYes), "AsynchronousDeliveryAlreadyEnabled", "it is on");
      return forbid(!asynchronous && !call.has(kYes), "AsynchronousDeliveryAlreadyDisabled",
                    "it is off");
    case Verb::modify_lookahead:
      require_regulating();
      require_granted(*this);
      return require_lookahead(*this, call.time);
    case Verb::retract:
      require_regulating();
      if (call.time > send_bound().time) return;
      throw Violation("MessageCanNoLongerBeRetracted",
                      fmt::format("the message has the time {}, and others may have reached {}",
                                  type.text(call.time), type.text(send_bound().time)));
    default:
      return;
  }
}

void Clock::apply(const Act& act) {
  switch (act.verb) {
    case Verb::enable_regulation:
      regulation = Role::pending;
      lookahead = act.time;
      return;
    case Verb::regulating:
      regulation = Role::on;
      closed = closed && time == act.time;
      time = act.time;
      floor = {type.add(time, lookahead), 0};
      return;
    case Verb::disable_regulation:
      regulation = Role::off;
      return;
    case Verb::enable_constraint:
      constraint = Role::pending;
      return;
    case Verb::constrained:
      constraint = Role::on;
      return;
    case Verb::disable_constraint:
      constraint = Role::off;
      closed = false;
      return;
    case Verb::advance:
      request = {static_cast<Manner>(act.number), act.time};
      return;
    case Verb::grant:
      if (!request) return;
      floor = bound_after(act.time);
      closed = (request->closes() && constrained()) || (closed && time == act.time);
      time = act.time;
      request.reset();
      return;
    case Verb::set_asynchronous:
      asynchronous = act.has(kYes);
      return;
    case Verb::modify_lookahead:
      lookahead = act.time;
      floor = std::max(floor, Tag{type.add(time, lookahead), 0});
      return;
    default:
      return;
  }
}

Tag Clock::bound_after(Ticks granted) const {
  const Ticks least = type.add(granted, lookahead);
  // One that goes to the last time of all has nothing more to send, whatever its lookahead.
  const bool strict = least == granted && (request->closes() || lookahead != Ticks{0});
  return std::max(floor, Tag{least, strict ? 1 : 0});
}

Ticks Clock::lookahead_in_force() const {
  if (floor.time <= type.add(time, lookahead)) return lookahead;
  return type.difference(floor.time, time);
}

void Clock::require_regulating() const {
  forbid(!regulating(), "TimeRegulationIsNotEnabled", "this federate does not regulate");
}

void Clock::require_valid(Ticks given) const {
  forbid(!type.holds(given), "InvalidLogicalTime", "a time is a number from 0 up");
}

void Clock::require_sendable(Ticks stamp) const {
  const Tag bound = send_bound();
  if (Tag{stamp, 0} >= bound) return;
  throw Violation(
      "InvalidLogicalTime",
      fmt::format("the timestamp is {}, but this federate {} {} with a lookahead of {}, so it must "
                  "be {} {}",
                  type.text(stamp), request ? "has asked to advance to" : "is at",
                  type.text(request ? request->time : time), type.text(lookahead_in_force()),
                  bound.microstep > 0 ? "above" : "at least", type.text(bound.time)));
}

}  // namespace tactus::protocols::hla
