#include "protocols/termination/clock.hpp"

#include <algorithm>
#include <cmath>

namespace tactus::protocols::expressions {
namespace {

using Form = Node::Form;
// A signed count of ticks, or none if the time is too large for the resolution.
using WideTicks = std::optional<__int128>;

WideTicks ticks_of(double seconds, const Resolution& resolution) try {
  const std::int64_t ticks = count(resolution.ticks(std::fabs(seconds)));
  return seconds < 0 ? -ticks : ticks;
} catch (const TimeError&) {
  return std::nullopt;
}

WideTicks ticks_of(const Node& constant, const Resolution& resolution) try {
  if (!constant.time) return ticks_of(constant.number, resolution);
  return count(resolution.ticks(*constant.time));
} catch (const TimeError&) {
  return std::nullopt;
}

Binary mirrored(Binary comparison) {
  if (comparison == Binary::less) return Binary::greater;
  if (comparison == Binary::greater) return Binary::less;
  if (comparison == Binary::at_most) return Binary::at_least;
  if (comparison == Binary::at_least) return Binary::at_most;
  return comparison;
}

// Solves `side OP bound` for `now`, by moving one layer of constants after another to the right.
class Solver {
 public:
  Solver(Binary op, const Node& bound, const Resolution& resolution)
      : resolution_(resolution),
        op_(op),
        seconds_(bound.number),
        ticks_(ticks_of(bound, resolution)) {}

  std::optional<ClockTest> solve(const Node& side) {
    const Node* rest = &side;
    while (rest != nullptr && rest->form != Form::now) rest = peel(*rest);
    if (rest == nullptr || std::isnan(seconds_)) return std::nullopt;
    // A negative bound lies before time, however small it is. After a shift, though, the sign of
    // the seconds may be a mere rounding error.
    if (seconds_ < 0 && (!ticks_ || !shifted_)) return ClockTest{op_, kBeforeTime};
    if (!ticks_) return ClockTest{op_, kEndOfTime};
    const auto tick = std::clamp<__int128>(*ticks_, count(kBeforeTime), count(kEndOfTime));
    return ClockTest{op_, Ticks{static_cast<std::int64_t>(tick)}};
  }

 private:
  // Returns the one operand that is no constant, or null if `node` cannot be undone.
  const Node* peel(const Node& node) {
    if (node.form == Form::unary && node.unary == Unary::negate) {
      negate();
      return &node.operands.front();
    }
    if (node.form != Form::chain) return nullptr;
    const bool is_sum = node.operators[0] == Binary::add || node.operators[0] == Binary::subtract;
    const Binary first = is_sum ? Binary::add : Binary::multiply;
    const Binary inverse = is_sum ? Binary::subtract : Binary::divide;
    const Node* rest = nullptr;
    bool rest_is_inverted = false;
    for (std::size_t i = 0; i < node.operands.size(); ++i) {
      const Node& operand = node.operands[i];
      const Binary op = i == 0 ? first : node.operators[i - 1];
      if (op != first && op != inverse) return nullptr;
      if (!operand.is_constant()) {
        if (rest != nullptr || op == Binary::divide) return nullptr;
        rest = &operand;
        rest_is_inverted = op == inverse;
      } else if (!std::isfinite(operand.number) || (!is_sum && operand.number == 0)) {
        return nullptr;
      } else if (is_sum) {
        shift(operand, op == first ? -1 : 1);
      } else {
        rescale(op == first ? Binary::divide : Binary::multiply, operand.number);
      }
    }
    if (rest_is_inverted) negate();
    return rest;
  }

  void negate() {
    op_ = mirrored(op_);
    seconds_ = -seconds_;
    if (ticks_) ticks_ = -*ticks_;
  }

  void shift(const Node& constant, int sign) {
    const WideTicks step = ticks_of(constant, resolution_);
    seconds_ += sign * constant.number;
    ticks_ = ticks_ && step ? *ticks_ + sign * *step : ticks_of(seconds_, resolution_);
    shifted_ = true;
  }

  void rescale(Binary op, double factor) {
    if (factor < 0) op_ = mirrored(op_);
    seconds_ = apply(op, seconds_, factor);
    ticks_ = ticks_of(seconds_, resolution_);
  }

  const Resolution& resolution_;
  Binary op_;
  double seconds_;
  WideTicks ticks_;
  bool shifted_ = false;
};

class ClockTestCell final : public Cell {
 public:
  explicit ClockTestCell(ClockTest test) : test_(test) {}

  void refresh(Ticks now) override {
    const int order = (now > test_.tick ? 1 : 0) - (now < test_.tick ? 1 : 0);
    store(0, apply(test_.op, order, 0));
  }

 private:
  ClockTest test_;
};

class ClockCell final : public Cell {
 public:
  ClockCell(Ticks origin, const Resolution& resolution)
      : origin_(origin), resolution_(resolution) {}

  void refresh(Ticks now) override {
    store(0, now < origin_ ? kUnknown : resolution_.seconds(distance(origin_, now)));
  }

 private:
  Ticks origin_;
  Resolution resolution_;
};

}  // namespace

std::vector<Ticks> ClockTest::turning_points() const {
  std::vector<Ticks> points;
  if (op != Binary::greater && op != Binary::at_most) points.push_back(tick);
  if (op != Binary::less && op != Binary::at_least) points.push_back(add(tick, Ticks{1}));
  std::erase_if(points, [](Ticks point) { return point <= Ticks{0} || point == kEndOfTime; });
  return points;
}

std::optional<ClockTest> as_clock_test(const Node& node, const Resolution& resolution) {
  if (node.form != Form::chain || !is_comparison(node.operators.front())) return std::nullopt;
  const Binary op = node.operators.front();
  const Node& left = node.operands.front();
  const Node& right = node.operands.back();
  if (right.is_constant()) return Solver(op, right, resolution).solve(left);
  if (left.is_constant()) return Solver(mirrored(op), left, resolution).solve(right);
  return std::nullopt;
}

bool moves_with_time(const Node& node, const Resolution& resolution) {
  if (node.form == Form::now) return true;
  if (node.form == Form::over_time && node.over_time != OverTime::min &&
      node.over_time != OverTime::max) {
    return true;
  }
  if (as_clock_test(node, resolution)) return false;
  return std::ranges::any_of(
      node.operands, [&](const Node& operand) { return moves_with_time(operand, resolution); });
}

Ticks as_delay(const Node& constant, const Resolution& resolution) {
  const WideTicks ticks = ticks_of(constant, resolution);
  return ticks ? Ticks{static_cast<std::int64_t>(*ticks)} : kEndOfTime;
}

CellPointer clock_test_cell(ClockTest test) { return std::make_unique<ClockTestCell>(test); }

CellPointer clock_cell(Ticks origin, const Resolution& resolution) {
  return std::make_unique<ClockCell>(origin, resolution);
}

}  // namespace tactus::protocols::expressions
