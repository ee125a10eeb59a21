#include "protocols/termination/syntax_tree.hpp"

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <variant>

#include "formats/spelling.hpp"
#include "protocols/termination/expression.hpp"

namespace tactus::protocols::expressions {
namespace {

using Form = Node::Form;
using Type = Node::Type;

constexpr double kUsualLevel = 0.95;
constexpr double kMostBins = 100'000;

struct Ago {};
struct HalfWidth {};
struct Summarizing {
  Form form;
  Summary summary;
};

struct Function {
  std::string_view name;
  std::variant<Unary, Aggregate, OverTime, Ago, HalfWidth, Summarizing> meaning;
};

constexpr std::array<Function, 25> kFunctions{{
    {"abs", Unary::absolute},
    {"sum", Aggregate::sum},
    {"mean", Aggregate::mean},
    {"min", Aggregate::min},
    {"max", Aggregate::max},
    {"count", Aggregate::count},
    {"any", Aggregate::any},
    {"all", Aggregate::all},
    {"time_avg", OverTime::average},
    {"integral", OverTime::integral},
    {"time_min", OverTime::min},
    {"time_max", OverTime::max},
    {"ago", Ago{}},
    {"time_variance", Summarizing{Form::over_time, Summary::variance}},
    {"time_quantile", Summarizing{Form::over_time, Summary::quantile}},
    {"time_histogram", Summarizing{Form::over_time, Summary::histogram}},
    {"obs_count", Summarizing{Form::over_observations, Summary::count}},
    {"obs_sum", Summarizing{Form::over_observations, Summary::sum}},
    {"obs_mean", Summarizing{Form::over_observations, Summary::mean}},
    {"obs_variance", Summarizing{Form::over_observations, Summary::variance}},
    {"obs_min", Summarizing{Form::over_observations, Summary::min}},
    {"obs_max", Summarizing{Form::over_observations, Summary::max}},
    {"obs_quantile", Summarizing{Form::over_observations, Summary::quantile}},
    {"obs_histogram", Summarizing{Form::over_observations, Summary::histogram}},
    {"half_width", HalfWidth{}},
}};

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(kFunctions, name, &Function::name);
  return found == kFunctions.end() ? nullptr : found;
}

[[noreturn]] void unknown_function(std::string_view name, std::size_t column,
                                   std::vector<std::string> names) {
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  const std::string_view meant = name == "avg" || name == "average" ? "mean" : name;
  const std::string advice = formats::looks_like(meant, *formats::nearest(meant, names))
                                 ? formats::did_you_mean(meant, names)
                                 : " The functions are " + absl::StrJoin(names, ", ");
  throw ExpressionError(fmt::format(R"(there is no function "{}".{})", name, advice), column);
}

// The least or greatest of truth values is 1 or 0, so it may serve as a condition.
Type type_of_extreme(const std::vector<Node>& operands) {
  const auto is_number = [](const Node& operand) { return operand.type == Type::number; };
  return std::ranges::any_of(operands, is_number) ? Type::number : Type::open;
}

Type type_of_chain(Binary op, const std::vector<Node>& operands) {
  if (is_comparison(op) || op == Binary::both || op == Binary::either) return Type::truth;
  if (op == Binary::minimum || op == Binary::maximum) return type_of_extreme(operands);
  return op == Binary::element ? operands.front().type : Type::number;
}

Node make_branch(Form form, Type type, std::vector<Node> operands, std::size_t column) {
  Node node = make_leaf(form, type, column);
  node.operands = std::move(operands);
  return node;
}

Node make_aggregate(Aggregate aggregate, std::vector<Node> arguments, std::size_t column) {
  Type type = Type::number;
  if (aggregate == Aggregate::any || aggregate == Aggregate::all) type = Type::truth;
  if (aggregate == Aggregate::min || aggregate == Aggregate::max) type = type_of_extreme(arguments);
  Node node = make_branch(Form::aggregate, type, std::move(arguments), column);
  node.aggregate = aggregate;
  return node;
}

Node make_over_time(OverTime function, std::vector<Node> arguments, std::size_t column) {
  const bool is_extreme = function == OverTime::min || function == OverTime::max;
  const Type type = is_extreme ? type_of_extreme(arguments) : Type::number;
  Node node = make_branch(Form::over_time, type, std::move(arguments), column);
  node.over_time = function;
  return node;
}

Node make_ago(std::vector<Node> arguments, std::size_t column) {
  if (arguments.size() != 2) {
    throw ExpressionError("ago takes a value and a delay, as in ago(tank.level, 2 s)", column);
  }
  const Node& delay = arguments.back();
  if (!delay.is_constant()) {
    throw ExpressionError(R"(the delay of ago must be a constant, such as 2 or "100 ms")",
                          delay.column);
  }
  if (!(delay.number >= 0)) {
    throw ExpressionError(
        fmt::format("ago looks back, so its delay must be 0 or more, not {}", delay.number),
        delay.column);
  }
  const Type type = arguments.front().type;
  return make_branch(Form::ago, type, std::move(arguments), column);
}

// False unless all arguments but the first are constants, which become the parameters.
bool take_parameters(std::vector<Node>& arguments, std::vector<double>& parameters) {
  if (arguments.empty()) return false;
  for (auto each = arguments.begin() + 1; each != arguments.end(); ++each) {
    if (!each->is_constant()) return false;
    parameters.push_back(each->number);
  }
  arguments.resize(1);
  return true;
}

Node make_summary(std::string_view name, Summarizing how, std::vector<Node> arguments,
                  std::size_t column) {
  std::vector<double> given;
  bool sound = take_parameters(arguments, given);
  std::string usage = fmt::format("one argument. Write {}(KIND.NAME)", name);
  if (how.summary == Summary::quantile) {
    sound = sound && given.size() == 1 && given[0] >= 0 && given[0] <= 1;
    usage = fmt::format("a value and a constant from 0 to 1, as in {}(shop.wait, 0.95)", name);
  } else if (how.summary == Summary::histogram) {
    sound = sound && given.size() == 3 && given[0] < given[1] && given[2] >= 1 &&
            given[2] <= kMostBins && given[2] == std::floor(given[2]) &&
            std::isfinite((given[1] - given[0]) * given[2]);
    usage = fmt::format(
        "a value and three constants: where the bins begin, where they end, and their number, up "
        "to {}. Write {}(shop.wait, 0, 60, 12)",
        kMostBins, name);
  } else {
    sound = sound && given.empty();
  }
  if (!sound) throw ExpressionError(fmt::format("{} takes {}", name, usage), column);
  if (how.summary == Summary::count && arguments.front().type == Type::truth) {
    throw ExpressionError(
        "obs_count counts every observation, true or false. For those that are true, write obs_sum",
        column);
  }
  Node node = make_branch(how.form, Type::number, std::move(arguments), column);
  node.over_time = OverTime::statistic;
  node.summary = how.summary;
  node.parameters = std::move(given);
  return node;
}

Node make_half_width(std::vector<Node> arguments, std::size_t column) {
  const auto is_mean = [](const Node& node) {
    return node.form == Form::over_time
               ? node.over_time == OverTime::average
               : node.form == Form::over_observations && node.summary == Summary::mean;
  };
  std::vector<double> level;
  const bool sound = take_parameters(arguments, level) && is_mean(arguments.front());
  if (level.empty()) level = {kUsualLevel};
  if (!sound || level.size() > 1 || !(level[0] > 0 && level[0] < 1)) {
    throw ExpressionError(
        "half_width takes an obs_mean or a time_avg, and perhaps a level between 0 and 1, as in "
        "half_width(obs_mean(shop.wait), 0.99)",
        column);
  }
  Node node = std::move(arguments.front());
  node.over_time = OverTime::statistic;
  node.summary = Summary::half_width;
  node.parameters = std::move(level);
  return node;
}

// A user's function is asked only when the condition depends on it, and its answer comes later.
void refuse_inner_call(std::string_view name, const std::vector<Node>& arguments) {
  for (const Node& argument : arguments) {
    const Node* call = argument.find_call();
    if (call == nullptr) continue;
    throw ExpressionError(fmt::format("a [[function]] cannot stand inside {}. Give it the "
                                      "attributes, and let it do that work too",
                                      name),
                          call->column);
  }
}

}  // namespace

Node make_leaf(Form form, Type type, std::size_t column) {
  Node node;
  node.form = form;
  node.type = type;
  node.column = column;
  return node;
}

Node make_unary(Unary op, Node operand, std::size_t column) {
  Node node = make_leaf(Form::constant, op == Unary::invert ? Type::truth : Type::number, column);
  if (operand.is_constant()) {
    node.number = apply(op, operand.number);
    return node;
  }
  node.form = Form::unary;
  node.unary = op;
  node.operands.push_back(std::move(operand));
  return node;
}

Node make_chain(std::vector<Node> operands, std::vector<Binary> operators) {
  if (operators.empty()) return std::move(operands.front());
  if (operators.front() == Binary::element) refuse_inner_call("[ ]", operands);
  const Type type = type_of_chain(operators.front(), operands);
  Node node = make_leaf(Form::constant, type, operands.front().column);
  if (operators.front() != Binary::element && std::ranges::all_of(operands, &Node::is_constant)) {
    node.number = operands.front().number;
    for (std::size_t i = 0; i < operators.size(); ++i) {
      node.number = apply(operators[i], node.number, operands[i + 1].number);
    }
    return node;
  }
  node.form = Form::chain;
  node.operands = std::move(operands);
  node.operators = std::move(operators);
  return node;
}

bool is_function(std::string_view name) { return find_function(name) != nullptr; }

Node make_call(std::string_view name, std::vector<Node> arguments, std::size_t column,
               const std::vector<std::string>& users_functions) {
  const Function* function = find_function(name);
  const auto own = std::ranges::find(users_functions, name);
  if (function == nullptr && own == users_functions.end()) {
    unknown_function(name, column, users_functions);
  }
  const bool is_operator =
      name == "abs" || (arguments.size() > 1 && (name == "min" || name == "max"));
  if (!is_operator) refuse_inner_call(name, arguments);
  if (function == nullptr) {
    Node node = make_branch(Form::call, Type::open, std::move(arguments), column);
    node.reference = own - users_functions.begin();
    return node;
  }
  if (const auto* how = std::get_if<Summarizing>(&function->meaning)) {
    return make_summary(name, *how, std::move(arguments), column);
  }
  if (std::holds_alternative<HalfWidth>(function->meaning)) {
    return make_half_width(std::move(arguments), column);
  }
  if (std::holds_alternative<Ago>(function->meaning)) return make_ago(std::move(arguments), column);
  if (is_operator && name != "abs") {
    std::vector operators(arguments.size() - 1, name == "min" ? Binary::minimum : Binary::maximum);
    Node node = make_chain(std::move(arguments), std::move(operators));
    node.column = column;
    return node;
  }
  if (arguments.size() != 1) {
    throw ExpressionError(fmt::format("{0} takes one argument, not {1}. Write {0}(KIND.NAME)", name,
                                      arguments.size()),
                          column);
  }
  if (const auto* op = std::get_if<Unary>(&function->meaning)) {
    return make_unary(*op, std::move(arguments.front()), column);
  }
  if (const auto* aggregate = std::get_if<Aggregate>(&function->meaning)) {
    return make_aggregate(*aggregate, std::move(arguments), column);
  }
  return make_over_time(std::get<OverTime>(function->meaning), std::move(arguments), column);
}

}  // namespace tactus::protocols::expressions
