#include "rti/federation/date.hpp"

#include <absl/time/civil_time.h>
#include <fmt/core.h>

#include <cstdlib>

#include "formats/date.hpp"

namespace tactus::rti {
namespace {

constexpr std::uint32_t kGiga = 1'000'000'000;
constexpr absl::CivilSecond kEpoch(1970);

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
  const std::optional<formats::Moment> moment = formats::read_rfc3339(text);
  if (!moment) return std::nullopt;
  const int offset = moment->offset.value_or(default_offset);
  return Date{moment->seconds - offset, moment->nanoseconds, offset};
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
