// Exact conversion between the times that people write and ticks.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// A time that is malformed, negative or too large. The text says which, and quotes the time.
class TimeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A number of seconds, not negative: digits x 10^exponent.
struct Decimal {
  unsigned __int128 digits = 0;
  int exponent = 0;

  // Reads "0.1", "100 ms" or "2h". Units: fs, ps, ns, us, µs, ms, s, min, h, d, and their names.
  static Decimal parse(std::string_view text);
  // The shortest decimal that reads back as `seconds`.
  static Decimal shortest(double seconds);

  // The nearest double.
  double seconds() const;
  // Exact, in seconds, with no exponent and no unit: "0.25", "3".
  std::string text() const;
};

// The length of a tick. Conversions round to the nearest tick, halves upward, and throw TimeError.
class Resolution {
 public:
  Resolution() : Resolution(Decimal{1, -9}) {}
  explicit Resolution(Decimal tick);

  Decimal tick() const { return tick_; }

  Ticks ticks(Decimal seconds) const;
  Ticks ticks(std::string_view text) const { return ticks(Decimal::parse(text)); }
  // `amount` times numerator / denominator seconds.
  Ticks ticks(std::int64_t amount, std::int64_t numerator, std::int64_t denominator) const;

  // Reads `seconds` as its shortest decimal.
  Ticks ticks(double seconds) const {
    // The product is within a few units in the last place of the exact quotient, so it rounds to
    // the same tick unless it is that near a half.
    const double product = seconds * per_second_;
    if (product >= 0 && product < 0x1p46) {
      const auto whole = static_cast<std::int64_t>(product);
      const double past_half = product - static_cast<double>(whole) - 0.5;
      if (__builtin_fabs(past_half) > product * 0x1p-49) {
        return Ticks{whole + (past_half > 0 ? 1 : 0)};
      }
    }
    return ticks(Decimal::shortest(seconds));
  }

  Decimal exact(Ticks ticks) const;
  // The double nearest to the exact time.
  double seconds(Ticks ticks) const;
  // For messages: "0.25 s".
  std::string text(Ticks ticks) const { return exact(ticks).text() + " s"; }

 private:
  Decimal tick_;
  double per_second_;
  bool per_second_is_exact_;
};

}  // namespace tactus::protocols
