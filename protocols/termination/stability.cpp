#include "protocols/termination/stability.hpp"

#include <utility>

namespace tactus::protocols {
namespace {

using expressions::Aggregate;
using expressions::Binary;
using expressions::OverTime;
using expressions::Summary;
using expressions::Unary;
using Form = Node::Form;

// What a number does from the time that it is first known. If it never falls or never rises, it
// also stays known.
struct Trend {
  bool never_falls = false;
  bool never_rises = false;
  bool never_negative = false;
  bool complete = false;  // It is known from the start, and no instance is added.

  bool steady() const { return never_falls && never_rises; }
  Trend negated() const { return {never_rises, never_falls, false, complete}; }
};

Trend combine(Binary op, Trend a, Trend b) {
  const bool falls = !a.never_falls || !b.never_falls;
  const bool rises = !a.never_rises || !b.never_rises;
  const bool positive = a.never_negative && b.never_negative;
  const bool complete = a.complete && b.complete;
  switch (op) {
    case Binary::add:
    case Binary::minimum:
    case Binary::maximum:
      return {!falls, !rises, positive, complete};
    case Binary::subtract:
      return combine(Binary::add, a, b.negated());
    case Binary::power:
      if (b.steady() && positive) return {a.never_falls, a.never_rises, true, complete};
      break;
    case Binary::divide:
      if (!b.steady()) break;
      [[fallthrough]];
    case Binary::multiply:
      if (b.steady() && b.never_negative) return {a.never_falls, a.never_rises, positive, complete};
      if (a.steady() && a.never_negative) return {b.never_falls, b.never_rises, positive, complete};
      if (positive) return {!falls, !rises, true, complete};
      break;
    default:
      break;
  }
  return {!falls && !rises, !falls && !rises, false, complete && op != Binary::element};
}

// When a truth value is certain to keep a given value for ever.
struct Settling {
  std::optional<Node> sign;  // None if that can never be told.
  bool whenever = false;     // The sign holds whenever it has that value.
  Doom::Cause cause = Doom::Cause::passed;
};

Node inverted(const Node& node) { return make_unary(Unary::invert, node, node.column); }

bool is_extreme_so_far(const Node& node) {
  if (node.form == Form::over_time)
    return node.over_time == OverTime::min || node.over_time == OverTime::max;
  return node.form == Form::over_observations &&
         (node.summary == Summary::min || node.summary == Summary::max);
}

class Inference {
 public:
  // If `strict`, it minds that a NaN wins in every extreme, and so makes a true comparison false.
  Inference(const Bound& bound, bool strict) : bound_(bound), strict_(strict) {}

  Settling settling(const Node& node, bool truth) const {
    if (node.form == Form::unary && node.unary == Unary::invert) {
      return settling(node.operands.front(), !truth);
    }
    if (node.form == Form::chain && node.type == Node::Type::truth) {
      return is_comparison(node.operators.front()) ? of_comparison(node, truth)
                                                   : of_logic(node, truth);
    }
    if (node.form == Form::aggregate && node.type == Node::Type::truth)
      return of_quantifier(node, truth);
    const Trend own = number_trend(node);
    const bool stays =
        own.steady() || (own.never_negative && (truth ? own.never_falls : own.never_rises));
    return stays ? whenever(node, truth) : Settling{};
  }

 private:
  static Settling whenever(const Node& node, bool truth) {
    return {truth ? inverted(inverted(node)) : inverted(node), true};
  }

  Settling of_comparison(const Node& node, bool truth) const {
    if (strict_ && truth && node.find(is_extreme_so_far) != nullptr) return {};
    const Trend gap =
        combine(Binary::subtract, trend(node.operands.front()), trend(node.operands.back()));
    if (gap.steady()) return whenever(node, truth);
    if (!gap.never_falls && !gap.never_rises) return {};
    const Binary op = node.operators.front();
    if (op != Binary::equal && op != Binary::unequal) {
      const bool wants_more = (op == Binary::greater || op == Binary::at_least) == truth;
      return wants_more == gap.never_falls ? whenever(node, truth) : Settling{};
    }
    if ((op == Binary::equal) == truth) return {};
    Node beyond = node;
    beyond.operators = {gap.never_falls ? Binary::greater : Binary::less};
    return {std::move(beyond), false, Doom::Cause::jumped};
  }

  // One true operand settles an `or` as true, and all must be settled for it to be false.
  Settling of_logic(const Node& node, bool truth) const {
    const bool one_will_do = (node.operators.front() == Binary::either) == truth;
    Settling all{std::nullopt, true};
    std::vector<Node> signs;
    for (const Node& operand : node.operands) {
      Settling one = settling(operand, truth);
      if (!one.sign && !one_will_do) return {};
      all.whenever = all.whenever && one.whenever;
      if (!one.sign) continue;
      all.cause = signs.empty() || all.cause == one.cause ? one.cause : Doom::Cause::passed;
      signs.push_back(std::move(*one.sign));
    }
    if (signs.empty()) return {};
    if (all.cause == Doom::Cause::jumped) all.cause = Doom::Cause::passed;  // It need not have.
    std::vector operators(signs.size() - 1, one_will_do ? Binary::either : Binary::both);
    all.sign = make_chain(std::move(signs), std::move(operators));
    return all;
  }

  Settling of_quantifier(const Node& node, bool truth) const {
    const Node& operand = node.operands.front();
    const bool one_will_do = (node.aggregate == Aggregate::any) == truth;
    Settling each = settling(operand, truth);
    if (!each.sign || (!one_will_do && !is_complete(operand))) return {};
    // With no instances there is nothing that a part of the operand could be true of.
    if (operand.find([this](const Node& part) { return is_of_nobody(part); }) != nullptr &&
        !each.whenever) {
      return {};
    }
    each.sign =
        expressions::make_call(one_will_do ? "any" : "all", {std::move(*each.sign)}, node.column);
    if (one_will_do && each.cause == Doom::Cause::jumped) each.cause = Doom::Cause::out_of_step;
    return each;
  }

  bool is_of_nobody(const Node& node) const {
    return node.form == Form::attribute && bound_.binding(node).instances == 0;
  }

  bool is_complete(const Node& node) const {
    return node.find([this](const Node& part) {
      if (part.form != Form::attribute) {
        return part.remembers() || part.form == Form::call ||
               (part.form == Form::chain && !part.is_scalar_operator());
      }
      const Binding& binding = bound_.binding(part);
      return is_of_nobody(part) || binding.creatable || !(binding.complete || bound_.is_id(part));
    }) == nullptr;
  }

  Trend trend(const Node& node) const {
    if (node.type != Node::Type::truth || node.is_constant() || node.form == Form::ago ||
        (node.form == Form::chain && !node.is_scalar_operator())) {
      return number_trend(node);
    }
    const bool complete = is_complete(node);
    return {complete && settling(node, true).whenever, complete && settling(node, false).whenever,
            true, complete};
  }

  Trend number_trend(const Node& node) const {
    switch (node.form) {
      case Form::constant: {
        const bool finite = std::isfinite(node.number);
        return {finite, finite, node.number >= 0, true};
      }
      case Form::now:
        return {true, false, true, true};
      case Form::attribute: {
        const bool rising = bound_.is_id(node) || bound_.binding(node).counter;
        return {rising, bound_.is_id(node), rising, is_complete(node)};
      }
      case Form::unary: {
        const Trend inner = trend(node.operands.front());
        if (node.unary == Unary::negate) return inner.negated();
        return inner.never_negative ? inner : Trend{false, false, true, inner.complete};
      }
      case Form::chain: {
        Trend all = trend(node.operands.front());
        for (std::size_t i = 0; i < node.operators.size(); ++i) {
          all = combine(node.operators[i], all, trend(node.operands[i + 1]));
        }
        return all;
      }
      case Form::aggregate:
        return of_aggregate(node);
      case Form::ago: {
        Trend earlier = trend(node.operands.front());
        earlier.complete = false;
        return earlier;
      }
      case Form::over_time:
        return {node.over_time == OverTime::max || (node.over_time == OverTime::integral &&
                                                    trend(node.operands.front()).never_negative),
                node.over_time == OverTime::min};
      case Form::over_observations:
        return {node.summary == Summary::count || node.summary == Summary::max,
                node.summary == Summary::min, node.summary == Summary::count};
      case Form::call:
        break;
    }
    return {};
  }

  // An instance that is not complete joins in at some time, with any value that it can have.
  Trend of_aggregate(const Node& node) const {
    const Node& operand = node.operands.front();
    if (node.aggregate == Aggregate::count) {
      return {settling(operand, true).whenever,
              is_complete(operand) && settling(operand, false).whenever, true, true};
    }
    const Trend each = trend(operand);
    if (each.complete) return each;
    const bool grows = node.aggregate == Aggregate::max ||
                       (node.aggregate == Aggregate::sum && each.never_negative);
    return {grows && each.never_falls, node.aggregate == Aggregate::min && each.never_rises,
            each.never_negative};
  }

  const Bound& bound_;
  bool strict_;
};

}  // namespace

bool is_stable(const Bound& condition) {
  return Inference(condition, false).settling(condition.root(), true).whenever;
}

std::optional<Doom> doom_of(const Bound& condition) {
  const Settling settling = Inference(condition, true).settling(condition.root(), false);
  if (!settling.sign) return std::nullopt;
  return Doom{condition.with_root(*settling.sign), settling.cause};
}

}  // namespace tactus::protocols
