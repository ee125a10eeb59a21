// One federate's logical time, and the rules of IEEE 1516.1 that concern it alone. The RTI and the
// federate's mirror each keep one.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <string>

#include "protocols/hla/verbs.hpp"

namespace tactus::protocols::hla {

// HLAinteger64Time or HLAfloat64Time. The ticks of a double are its bits, which have its order
// since no time is negative. So a double comes back exactly as it was given.
struct TimeType {
  bool is_float = true;

  // None for a name that is neither's. An empty one stands for float.
  static std::optional<TimeType> named(std::string_view name);
  static Ticks of(double time) { return std::bit_cast<Ticks>(time + 0.0); }   // -0 becomes 0.
  static Ticks of(std::int64_t time) { return Ticks{time < 0 ? -2 : time}; }  // Not kNoTime.
  static double as_double(Ticks time) { return std::bit_cast<double>(time); }

  const char* name() const { return is_float ? "HLAfloat64Time" : "HLAinteger64Time"; }
  Ticks last() const;
  bool holds(Ticks time) const { return time >= Ticks{0} && time <= last(); }
  // Above `time` for any interval above 0, unless that would pass `last`.
  Ticks add(Ticks time, Ticks interval) const;
  Ticks difference(Ticks later, Ticks earlier) const;
  std::string text(Ticks time) const;

  auto fields() { return std::tie(is_float); }
};

// A *bound* is a tag whose microstep is 1 if the time itself is ruled out, and else 0. This one is
// above all that a federate can name.
inline constexpr Tag kNoBound{kEndOfTime, 2};

constexpr Ticks last_below(Tag bound) {
  return bound.microstep > 0 ? bound.time : instant_before(bound);
}

constexpr Ticks least_at(Tag bound) {
  return bound.microstep > 0 ? add(bound.time, Ticks{1}) : bound.time;
}

struct Advance {
  Manner manner = Manner::to_time;
  Ticks time{};

  // No more messages with the granted time can come.
  bool closes() const { return manner == Manner::to_time || manner == Manner::next; }
  bool wakes_early() const { return manner >= Manner::next; }
  // The time to be granted, if the earliest message that waits has `first`.
  Ticks target(Ticks first) const { return wakes_early() ? std::min(time, first) : time; }

  auto fields() { return std::tie(manner, time); }
};

enum class Role : std::uint8_t { off, pending, on };

struct Clock {
  TimeType type;
  Ticks time{0};
  bool closed = false;  // It is constrained, and came to its time by an advance that closes.
  Role regulation = Role::off;
  Role constraint = Role::off;
  bool asynchronous = false;
  Ticks lookahead{0};  // The last that it has asked for.
  Tag floor{};         // Its send bound when it was last granted.
  std::optional<Advance> request;

  bool regulating() const { return regulation == Role::on; }
  bool constrained() const { return constraint == Role::on; }

  // Both pass over what is no call of time management. `check` throws Violation.
  void check(const Act& call) const;
  // Also for the three callbacks that give a time.
  void apply(const Act& act);

  // Its send bound once `request` has been granted at `granted`.
  Tag bound_after(Ticks granted) const;
  Tag send_bound() const { return request ? bound_after(request->time) : floor; }
  // After a cut, this shrinks only as time advances.
  Ticks lookahead_in_force() const;

  // These throw Violation.
  void require_regulating() const;
  void require_valid(Ticks given) const;
  void require_sendable(Ticks stamp) const;

  auto fields() {
    return std::tie(type, time, closed, regulation, constraint, asynchronous, lookahead, floor.time,
                    floor.microstep, request);
  }
};

}  // namespace tactus::protocols::hla
