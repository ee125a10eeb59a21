// Interval arithmetic: all the values that something may have had over a stretch of time.
#pragma once

#include <limits>

#include "protocols/termination/scalar.hpp"

namespace tactus::protocols {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Span {
  double low = kInfinity;  // Above `high` if it holds no number.
  double high = -kInfinity;
  bool nan = false;
  bool unknown = false;

  static Span of(double x) {
    if (!std::isnan(x)) return {x, x};
    return {.nan = expressions::is_known(x), .unknown = !expressions::is_known(x)};
  }
  static constexpr Span anything() { return {-kInfinity, kInfinity, true, true}; }

  bool has_numbers() const { return low <= high; }
  bool may_be_true() const { return nan || (has_numbers() && (low != 0 || high != 0)); }
  bool may_be_false() const { return low <= 0 && high >= 0; }

  void include(const Span& other) {
    low = other.low < low ? other.low : low;
    high = other.high > high ? other.high : high;
    nan = nan || other.nan;
    unknown = unknown || other.unknown;
  }
};

// What the rounded sum of two finite numbers lacks of the exact one (Knuth's TwoSum).
inline double rounding_error(double a, double b) {
  const double sum = a + b;
  const double part = sum - a;
  return (a - (sum - part)) + (b - part);
}

// It holds every exact sum of one number from each.
inline Span exact_sum_of(const Span& a, const Span& b) {
  const auto outward = [](double x, double y, double side) {
    return rounding_error(x, y) == 0 ? x + y : std::nextafter(x + y, side);
  };
  const Span sum{outward(a.low, b.low, -kInfinity), outward(a.high, b.high, kInfinity)};
  const bool finite = std::isfinite(a.low + b.low) && std::isfinite(a.high + b.high);
  return finite && !a.nan && !b.nan ? sum : Span{-kInfinity, kInfinity, true};
}

namespace expressions {

// Each holds whatever the operator gives, with its rounding, for values from its operands.
Span apply(Unary op, const Span& x);
Span apply(Binary op, const Span& a, const Span& b);

}  // namespace expressions
}  // namespace tactus::protocols
