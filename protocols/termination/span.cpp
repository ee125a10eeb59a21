#include "protocols/termination/span.hpp"

#include <algorithm>

namespace tactus::protocols::expressions {
namespace {

constexpr Span kAnyNumber{-kInfinity, kInfinity, true};

Span truth(bool may_be_false, bool may_be_true) {
  Span span;
  if (may_be_false) span.include({0, 0});
  if (may_be_true) span.include({1, 1});
  return span;
}

bool is_finite(const Span& x) { return std::isfinite(x.low) && std::isfinite(x.high); }
bool has_known(const Span& x) { return x.has_numbers() || x.nan; }

// Rounding keeps order, so an operator that is monotonic in each operand is extreme at a corner.
Span corners(Binary op, const Span& a, const Span& b) {
  Span span;
  for (const double x : {a.low, a.high}) {
    for (const double y : {b.low, b.high}) span.include(Span::of(apply(op, x, y)));
  }
  return span;
}

Span on_numbers(Binary op, const Span& a, const Span& b) {
  const bool overlap = a.low <= b.high && b.low <= a.high;
  const bool points = a.low == a.high && b.low == b.high;
  switch (op) {
    case Binary::equal:
      return truth(!overlap || !points, overlap);
    case Binary::unequal:
      return truth(overlap, !overlap || !points);
    case Binary::divide:
      if (b.may_be_false()) return kAnyNumber;
      [[fallthrough]];
    case Binary::add:
    case Binary::subtract:
    case Binary::multiply:
      return is_finite(a) && is_finite(b) ? corners(op, a, b) : kAnyNumber;
    case Binary::remainder:
    case Binary::power:
      // A span does not tell the zeros apart, and these do.
      return points && a.low != 0 && b.low != 0 ? corners(op, a, b) : kAnyNumber;
    default:
      return corners(op, a, b);
  }
}

Span logic(Binary op, const Span& a, const Span& b) {
  const bool both = op == Binary::both;
  const auto decides = [both](const Span& x) { return both ? x.may_be_false() : x.may_be_true(); };
  const auto yields = [both](const Span& x) { return both ? x.may_be_true() : x.may_be_false(); };
  const bool decided = decides(a) || decides(b);
  const bool yielded = yields(a) && yields(b);
  Span span = both ? truth(decided, yielded) : truth(yielded, decided);
  span.unknown = (a.unknown && (b.unknown || yields(b))) || (b.unknown && yields(a));
  return span;
}

}  // namespace

Span apply(Unary op, const Span& x) {
  Span span = x;
  if (op == Unary::invert) {
    span = truth(x.may_be_true(), x.may_be_false());
    span.unknown = x.unknown;
  } else if (op == Unary::negate) {
    span.low = -x.high;
    span.high = -x.low;
  } else if (x.has_numbers()) {
    span.low = std::max({x.low, -x.high, 0.0});
    span.high = std::max(-x.low, x.high);
  }
  return span;
}

Span apply(Binary op, const Span& a, const Span& b) {
  if (op == Binary::both || op == Binary::either) return logic(op, a, b);
  if (op == Binary::element || op == Binary::provided) return Span::anything();
  Span span = a.has_numbers() && b.has_numbers() ? on_numbers(op, a, b) : Span{};
  if ((a.nan && has_known(b)) || (b.nan && has_known(a))) {
    span.include(op == Binary::power ? kAnyNumber : Span::of(apply(op, kNotANumber, kNotANumber)));
  }
  span.unknown = a.unknown || b.unknown;
  return span;
}

}  // namespace tactus::protocols::expressions
