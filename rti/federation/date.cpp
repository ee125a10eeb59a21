#include "rti/federation/date.hpp"

#include <absl/strings/ascii.h>
#include <absl/time/civil_time.h>
#include <fmt/core.h>

#include <cstdlib>

namespace tactus::rti {
namespace {

constexpr std::uint32_t kGiga = 1'000'000'000;
constexpr absl::CivilSecond kEpoch(1970);

bool take(std::string_view& text, std::string_view one_of) {
  if (text.empty() || one_of.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool take_digits(std::string_view& text, int width, int most, int& number) {
  for (number = 0; width > 0; --width, text.remove_prefix(1)) {
    if (text.empty() || !absl::ascii_isdigit(text.front())) return false;
    number = number * 10 + (text.front() - '0');
  }
  return number <= most;
}

// Takes HH:MM.
bool take_clock(std::string_view& text, int& seconds) {
  int hour = 0;
  int minute = 0;
  if (!take_digits(text, 2, 23, hour) || !take(text, ":") || !take_digits(text, 2, 59, minute)) {
    return false;
  }
  seconds = (hour * 60 + minute) * 60;
  return true;
}

// Takes all that follows the "T", and moves `date` on from midnight.
bool take_time_of_day(std::string_view& text, Date& date) {
  int clock = 0;
  int second = 0;
  if (!take_clock(text, clock)) return false;
  if (take(text, ":")) {
    if (!take_digits(text, 2, 59, second)) return false;
    if (take(text, ".")) {
      std::uint32_t worth = kGiga;
      do {
        int digit = 0;
        if (!take_digits(text, 1, 9, digit)) return false;
        worth /= 10;
        date.nanoseconds += worth * digit;
      } while (!text.empty() && absl::ascii_isdigit(text.front()));
    }
  }
  date.seconds += clock + second;
  const bool west = text.starts_with('-');
  if (take(text, "Zz")) {
    date.offset = 0;
  } else if (take(text, "+-")) {
    if (!take_clock(text, date.offset)) return false;
    if (west) date.offset = -date.offset;
  }
  return true;
}

// The digits after the point of a time, as nanoseconds.
std::uint32_t fraction_of(const std::string& time) {
  const std::size_t point = time.find('.');
  if (point == std::string::npos) return 0;
  std::string digits = time.substr(point + 1);
  digits.resize(9, '0');
  return static_cast<std::uint32_t>(std::stoul(digits));
}

}  // namespace

std::optional<Date> Date::parse(std::string_view text, int default_offset) {
  int year = 0;
  int month = 0;
  int day = 0;
  if (!take_digits(text, 4, 9999, year) || !take(text, "-") || !take_digits(text, 2, 12, month) ||
      !take(text, "-") || !take_digits(text, 2, 31, day)) {
    return std::nullopt;
  }
  const absl::CivilSecond midnight(year, month, day);
  if (midnight.month() != month || midnight.day() != day) return std::nullopt;
  Date date{midnight - kEpoch, 0, default_offset};
  if (take(text, "Tt ") && !take_time_of_day(text, date)) return std::nullopt;
  if (!text.empty()) return std::nullopt;
  date.seconds -= date.offset;
  return date;
}

std::optional<protocols::Decimal> Date::since(const Date& origin) const {
  const __int128 span =
      __int128{seconds - origin.seconds} * kGiga + nanoseconds - origin.nanoseconds;
  if (span < 0) return std::nullopt;
  return protocols::Decimal{static_cast<unsigned __int128>(span), -9};
}

std::optional<Date> Date::after(protocols::Decimal time) const {
  constexpr std::int64_t kEnd = absl::CivilSecond(10'000) - kEpoch;
  if (time.seconds() > 2.0 * kEnd) return std::nullopt;
  const std::string exact = time.text();
  const std::uint32_t sum = nanoseconds + fraction_of(exact);
  const Date later{seconds + std::stoll(exact) + sum / kGiga, sum % kGiga, offset};
  if (later.seconds + offset >= kEnd) return std::nullopt;
  return later;
}

std::string Date::text() const {
  const absl::CivilSecond local = kEpoch + (seconds + offset);
  const int minutes = std::abs(offset) / 60;
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}{}", local.year(), local.month(),
                     local.day(), local.hour(), local.minute(), local.second(),
                     protocols::Decimal{nanoseconds, -9}.text().substr(1),
                     offset == 0 ? "Z"
                                 : fmt::format("{}{:02}:{:02}", offset < 0 ? '-' : '+',
                                               minutes / 60, minutes % 60));
}

}  // namespace tactus::rti
