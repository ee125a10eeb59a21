// The operators of the expression language, on single numbers that may be unknown.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace tactus::protocols::expressions {

// Unknown is a NaN that `canonical` never returns, so that it takes no room beside a number.
inline constexpr double kUnknown = std::bit_cast<double>(std::uint64_t{0x7ff8'0000'0000'0001});
inline constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

// Unlike ==, this tells the zeros apart and finds a NaN equal to itself.
constexpr bool identical(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

constexpr bool is_known(double x) { return !identical(x, kUnknown); }
constexpr bool is_true(double x) { return x != 0 && is_known(x); }

// Gives every NaN the same bits, which otherwise depend on the processor and the operands' order.
inline double canonical(double x) { return std::isnan(x) ? kNotANumber : x; }

enum class Unary { negate, invert, absolute };

enum class Binary {
  add,
  subtract,
  multiply,
  divide,
  remainder,
  power,
  less,
  at_most,
  greater,
  at_least,
  equal,
  unequal,
  both,
  either,
  minimum,
  maximum,
  element,   // a[b]
  provided,  // a if b is true, else unknown. It has no spelling: `ago` is built from it.
};

constexpr bool is_comparison(Binary op) { return op >= Binary::less && op <= Binary::unequal; }

inline double apply(Unary op, double x) {
  if (!is_known(x)) return kUnknown;
  if (op == Unary::invert) return x == 0;
  return canonical(op == Unary::negate ? -x : std::fabs(x));
}

// The minimum or maximum of IEEE 754-2019, which no order of operands can change: a NaN wins, and
// -0 lies below +0. An unknown operand is skipped.
inline double extreme(Binary which, double a, double b) {
  if (!is_known(a)) return b;
  if (!is_known(b)) return a;
  if (std::isnan(a) || std::isnan(b)) return kNotANumber;
  const bool a_is_less = a == b ? std::signbit(a) : a < b;
  return a_is_less == (which == Binary::minimum) ? a : b;
}

inline double apply(Binary op, double a, double b) {
  if (op == Binary::both && (a == 0 || b == 0)) return 0;
  if (op == Binary::either && (is_true(a) || is_true(b))) return 1;
  if (!is_known(a) || !is_known(b)) return kUnknown;
  switch (op) {
    case Binary::add:
      return canonical(a + b);
    case Binary::subtract:
      return canonical(a - b);
    case Binary::multiply:
      return canonical(a * b);
    case Binary::divide:
      return canonical(a / b);
    case Binary::remainder:
      return canonical(std::fmod(a, b));
    case Binary::power:
      return canonical(std::pow(a, b));
    case Binary::less:
      return a < b;
    case Binary::at_most:
      return a <= b;
    case Binary::greater:
      return a > b;
    case Binary::at_least:
      return a >= b;
    case Binary::equal:
      return a == b;
    case Binary::unequal:
      return a != b;
    case Binary::both:
      return 1;
    case Binary::either:
      return 0;
    case Binary::minimum:
    case Binary::maximum:
      return extreme(op, a, b);
    case Binary::element:
      return kUnknown;
    case Binary::provided:
      return b != 0 ? a : kUnknown;
  }
  return kUnknown;
}

}  // namespace tactus::protocols::expressions
