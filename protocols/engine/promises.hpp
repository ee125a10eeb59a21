// What one actor has promised about its sends to others, and the check that it keeps its word.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::protocols {

// They are an actor's own, so whether one is broken does not depend on placement or protocol.
struct Promises {
  struct Booking {
    Target with;
    Ticks time{};
  };

  Ticks lookahead{0};
  // After a cut of the lookahead, the bound that the old one had reached still stands.
  Ticks old_bound{0};
  Ticks quiet_until{0};
  Ticks conditional{0};  // Void once another's event is delivered.
  // With any of these, it sends to others only at the times that it has booked with them.
  std::vector<Booking> bookings;
  Tag booking_since;

  void set_lookahead(Ticks now, Ticks least) {
    if (least < lookahead) old_bound = std::max(old_bound, add(now, lookahead));
    lookahead = least;
  }
  Ticks least_delay(Ticks now) const { return std::max(lookahead, distance(now, old_bound)); }

  // It sends nothing before this time, whatever it gets.
  Ticks unconditional() const;

  // Each returns what is wrong, if anything, as the cause of an error.
  std::optional<std::string> book(Tag now, const Target& with, const std::string& name, Ticks time,
                                  const Resolution& resolution);
  std::optional<std::string> breach(Id receiver, Ticks time, const Resolution& resolution) const;
};

}  // namespace tactus::protocols
