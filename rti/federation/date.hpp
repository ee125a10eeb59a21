// Dates with a time of day, and the exact seconds between them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "protocols/time/resolution.hpp"

namespace tactus::rti {

// It has a fixed offset from UTC and knows no leap seconds, so every day is 86400 s long.
struct Date {
  std::int64_t seconds = 0;  // Since 1970 in UTC.
  std::uint32_t nanoseconds = 0;
  int offset = 0;  // Seconds east of UTC.

  // Reads RFC 3339, in which the seconds, the time of day or the offset may be missing.
  static std::optional<Date> parse(std::string_view text, int default_offset = 0);

  // Nothing if `origin` is later.
  std::optional<protocols::Decimal> since(const Date& origin) const;
  // To the nanosecond. Nothing if that is past the year 9999, where RFC 3339 ends.
  std::optional<Date> after(protocols::Decimal time) const;
  // In RFC 3339.
  std::string text() const;
};

}  // namespace tactus::rti
