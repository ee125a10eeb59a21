#include "protocols/termination/compiler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "protocols/check.hpp"
#include "protocols/termination/aggregates.hpp"
#include "protocols/termination/clock.hpp"
#include "protocols/termination/observer.hpp"
#include "protocols/termination/operators.hpp"
#include "protocols/termination/over_time.hpp"
#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols::expressions {
namespace {

using Form = Node::Form;

// The kind that an aggregate runs over: the first in it that is creatable or has other than one
// instance.
struct Range {
  std::optional<Binding> binding;
  std::string name;
};

struct Context {
  Range* range = nullptr;  // Of the nearest aggregate around.
  Ticks lag{};             // How far the cells are to run behind, for the sake of `ago`.
};

CellPointer constant_cell(double number) {
  auto cell = std::make_unique<Source>();
  cell->store(0, number);
  return cell;
}

CellPointer provided(CellPointer value, CellPointer condition) {
  std::vector<CellPointer> operands;
  operands.push_back(std::move(value));
  operands.push_back(std::move(condition));
  return chain_cell(std::move(operands), {Binary::provided});
}

void check_instance(std::uint64_t instance, const Reference& reference, const Binding& binding) {
  if (instance < binding.instances) return;
  std::string advice = binding.instances == 0
                           ? "it has no instances"
                           : fmt::format("choose from 0 to {}", binding.instances - 1);
  if (binding.creatable) advice += ", and only an aggregate reaches those created during the run";
  throw ExpressionError(fmt::format("there is no {}[{}]: {}", reference.kind, instance, advice),
                        reference.column);
}

void check_range(Range* range, const Reference& reference, const Binding& binding) {
  if (range == nullptr) {
    throw ExpressionError(
        fmt::format(R"("{0}" has {2} instances, so {0}.{1} is not one value. Write sum({0}.{1}), )"
                    "or use mean, min, max, count, any or all, or pick one with {0}[0].{1}",
                    reference.kind, reference.name,
                    binding.creatable ? "a changing number of" : std::to_string(binding.instances)),
        reference.column);
  }
  if (!range->binding) *range = {binding, reference.kind};
  if (range->binding->kind != binding.kind) {
    throw ExpressionError(
        fmt::format(R"(one aggregate cannot run over both "{0}" and "{1}". Give each its own, as )"
                    "in sum({1}.{2}), or pick one instance with {1}[0].{2}",
                    range->name, reference.kind, reference.name),
        reference.column);
  }
}

class Compiler {
 public:
  Compiler(const Expression& expression, const Binder& bind, const Chronology& chronology)
      : expression_(expression),
        bind_(bind),
        resolution_(chronology.resolution),
        start_(chronology.start),
        warm_(add(chronology.start, chronology.warmup)) {}

  Compiled run(bool per_instance) && {
    Range range;
    result_.root = cell(expression_.root(), {per_instance ? &range : nullptr});
    result_.moves_with_time = moves_with_time(expression_.root());
    if (range.binding) result_.over = range.binding->kind;
    return std::move(result_);
  }

 private:
  bool moves_with_time(const Node& node) const {
    return expressions::moves_with_time(node, resolution_);
  }

  // What moves with time has no list of changes to replay. So `ago` delays the largest parts that
  // do, and the rest is worked out from those, on a clock that runs behind. This is exact at every
  // tick, and an instant that is due for `ago` never makes another one due without end.
  CellPointer cell(const Node& node, Context context) {
    if (context.lag > Ticks{0} && !moves_with_time(node)) {
      return keep(delay_cell(cell(node, {context.range}), context.lag));
    }
    switch (node.form) {
      case Form::constant:
        return constant_cell(node.number);
      case Form::now:
        return clock_cell(context.lag, resolution_);
      case Form::attribute:
        return attribute(node, context.range);
      case Form::unary:
        return unary_cell(node.unary, cell(node.operands.front(), context));
      case Form::chain:
        return chain(node, context);
      case Form::aggregate:
        return aggregate(node, context.lag);
      case Form::over_time:
        return over_time(node, context);
      case Form::over_observations:
        return over_observations(node);
      case Form::call:
        throw ExpressionError("only a stop condition can use a [[function]]", node.column);
      case Form::ago:
        context.lag = add(context.lag, as_delay(node.operands.back(), resolution_));
        return started(node.operands.front(), context);
    }
    broken("every form of node has a cell");
  }

  // Unknown until the lag has passed, even if it makes something of unknown operands, as sum does.
  CellPointer started(const Node& node, Context context) {
    if (context.lag == Ticks{0} || !moves_with_time(node)) return cell(node, context);
    CellPointer value = cell(node, context);
    return provided(std::move(value), clock_test({Binary::at_least, add(start_, context.lag)}));
  }

  CellPointer over_time(const Node& node, Context context) {
    if (moves_with_time(node.operands.front())) result_.samples_time = true;
    CellPointer operand = started(node.operands.front(), context);
    if (warm_ > start_) {
      operand =
          provided(std::move(operand), clock_test({Binary::at_least, add(warm_, context.lag)}));
    }
    return keep(over_time_cell(node, std::move(operand), resolution_));
  }

  CellPointer over_observations(const Node& node) {
    const Node* first = nullptr;
    Code code;
    const auto reference = [this](const Node& each) -> const Reference& {
      return expression_.references()[each.reference];
    };
    const bool sound = append_code(node.operands.front(), code, [&](const Node& each) {
      if (each.form != Form::attribute || reference(each).name == "id") return false;
      if (first == nullptr) first = &each;
      code.push_back(Instruction::load(0));
      return each.instance == first->instance && reference(each).name == reference(*first).name &&
             reference(each).kind == reference(*first).kind;
    });
    if (!sound || first == nullptr) {
      throw ExpressionError(
          "an observation is one value that an attribute is set to, so a function over them takes "
          "one attribute and constants, as in obs_mean(shop.wait) or obs_mean(shop.wait > 5)",
          node.column);
    }
    const Binding binding = bind_(reference(*first));
    if (first->instance) check_instance(*first->instance, reference(*first), binding);
    auto observer = std::make_unique<Observer>(node, std::move(code), warm_);
    result_.inlets.push_back({binding, first->instance, nullptr, observer.get()});
    return keep(std::move(observer));
  }

  CellPointer aggregate(const Node& node, Ticks lag) {
    Range range;
    CellPointer operand = cell(node.operands.front(), {&range, lag});
    // On a clock that runs behind, an instance must also appear late.
    if (lag > Ticks{0} && operand->shape().grows) {
      auto present = std::make_unique<Source>(operand->shape());
      for (std::size_t i = 0; i < present->width(); ++i) present->store(i, 1);
      result_.rolls.push_back({range.binding.value().kind, present.get(), true});
      operand = provided(std::move(operand), keep(delay_cell(std::move(present), lag)));
    }
    return aggregate_cell(node.aggregate, std::move(operand));
  }

  CellPointer chain(const Node& node, Context context) {
    if (const auto test = as_clock_test(node, resolution_)) return clock_test(*test);
    std::vector<CellPointer> operands;
    operands.reserve(node.operands.size());
    for (const Node& operand : node.operands) operands.push_back(cell(operand, context));
    return chain_cell(std::move(operands), node.operators);
  }

  CellPointer clock_test(ClockTest test) {
    for (const Ticks point : test.turning_points()) {
      if (point > start_) result_.turning_points.push_back(point);
    }
    return clock_test_cell(test);
  }

  CellPointer attribute(const Node& node, Range* range) {
    const Reference& reference = expression_.references()[node.reference];
    const Binding binding = bind_(reference);
    if (node.instance) {
      check_instance(*node.instance, reference, binding);
    } else if (binding.instances == 0 && !binding.creatable && range == nullptr) {
      return constant_cell(kUnknown);
    } else if (binding.instances != 1 || binding.creatable) {
      check_range(range, reference, binding);
    }
    auto source = std::make_unique<Source>(
        node.instance ? Shape{} : Shape{binding.instances, binding.creatable});
    if (source->shape().grows) result_.rolls.push_back({binding.kind, source.get()});
    if (reference.name == "id") {
      for (std::size_t i = 0; i < source->width(); ++i) {
        source->store(i, static_cast<double>(node.instance.value_or(i)));
      }
    }
    if (reference.name != "id" || binding.creatable) {
      result_.inlets.push_back({binding, node.instance, source.get()});
    }
    return source;
  }

  CellPointer keep(std::unique_ptr<Recorder> recorder) {
    result_.recorders.push_back(recorder.get());
    return recorder;
  }

  const Expression& expression_;
  const Binder& bind_;
  const Resolution& resolution_;
  Ticks start_;
  Ticks warm_;  // The end of the warm-up.
  Compiled result_;
};

}  // namespace

Compiled compile(const Expression& expression, const Binder& bind, const Chronology& chronology,
                 bool per_instance) {
  return Compiler(expression, bind, chronology).run(per_instance);
}

}  // namespace tactus::protocols::expressions
