#include "protocols/engine/promises.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tactus::protocols {

Ticks Promises::unconditional() const {
  const auto first = std::ranges::min_element(bookings, {}, &Booking::time);
  return std::max({old_bound, quiet_until, first == bookings.end() ? Ticks{0} : first->time});
}

std::optional<std::string> Promises::book(Tag now, const Target& with, const std::string& name,
                                          Ticks time, const Resolution& resolution) {
  if (bookings.empty()) booking_since = now;
  const auto found = std::ranges::find(bookings, with.receiver,
                                       [](const Booking& each) { return each.with.receiver; });
  if (time < (found == bookings.end() ? now.time : std::max(now.time, found->time))) {
    return fmt::format(
        "it made an appointment with {} for {}, which is before its last or in the past", name,
        resolution.text(time));
  }
  if (found != bookings.end()) {
    found->time = time;
  } else if (now == booking_since) {
    bookings.push_back({with, time});
  } else {
    return fmt::format(
        "it made a first appointment with {}, but its first appointments in an "
        "earlier call promised that it sends to nobody else",
        name);
  }
  return std::nullopt;
}

std::optional<std::string> Promises::breach(Id receiver, Ticks time,
                                            const Resolution& resolution) const {
  const auto broken = [&](const std::string& promise) {
    return fmt::format("it sent an event for {}, though {}", resolution.text(time), promise);
  };
  if (time < quiet_until)
    return broken("it had promised none before " + resolution.text(quiet_until));
  if (time < conditional) {
    return broken("it had promised none before " + resolution.text(conditional) +
                  " unless it got one, and it has got none");
  }
  if (bookings.empty()) return std::nullopt;
  const auto found =
      std::ranges::find(bookings, receiver, [](const Booking& each) { return each.with.receiver; });
  if (found == bookings.end()) return broken("it has no appointment with the receiver");
  if (found->time == time) return std::nullopt;
  return broken("its appointment with the receiver is for " + resolution.text(found->time));
}

}  // namespace tactus::protocols
