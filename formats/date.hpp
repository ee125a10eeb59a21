// Reads dates and times of day, as RFC 3339 gives them and as people and spreadsheets write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace tactus::formats {

// What a calendar and a clock show. Every day is 86400 s long.
struct Moment {
  std::int64_t seconds = 0;  // Since 1970 on that clock; for a time with no date, since midnight.
  std::uint32_t nanoseconds = 0;
  std::optional<int> offset;  // Seconds east of UTC, if the text says.
};

enum class DayOrder { unknown, day_first, month_first };

// The seconds, the time of day or the offset may be missing.
std::optional<Moment> read_rfc3339(std::string_view text);

// Also 2030/6/21, 21.6.2030, 21 Jun 2030 and June 21, 2030, each with any time of `read_clock`.
// Forms such as 06/07/2030 are read only in a known order.
std::optional<Moment> read_date(std::string_view text, DayOrder order);

// 8:30, 08:30:15.5, 8:30 PM, 36:00:00, or minutes and seconds with a fraction, 30:15.5. An offset
// may follow.
std::optional<Moment> read_clock(std::string_view text);

}  // namespace tactus::formats
