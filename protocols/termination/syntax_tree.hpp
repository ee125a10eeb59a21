// The tree of a parsed expression, with what can be told of each node without a federation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/termination/scalar.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::protocols::expressions {

enum class Aggregate { sum, mean, min, max, count, any, all };
enum class OverTime { average, integral, min, max, statistic };
enum class Summary { count, sum, mean, variance, min, max, quantile, histogram, half_width };

}  // namespace tactus::protocols::expressions

namespace tactus::protocols {

struct Node {
  enum class Form {
    constant,
    now,
    attribute,
    unary,
    chain,
    aggregate,
    over_time,
    ago,
    over_observations,
    call,  // Of a user's function.
  };
  // An attribute may hold a number or a truth value, so its type is open.
  enum class Type { number, truth, open };

  Form form = Form::constant;
  Type type = Type::number;
  std::size_t column = 0;
  std::vector<Node> operands;

  // A constant. Operators on constants are worked out while parsing.
  double number = 0;
  std::optional<Decimal> time;  // All the digits of one that was written with a unit.

  // An attribute's place in Expression::references(), or a function's among the user's.
  std::size_t reference = 0;
  std::optional<std::uint64_t> instance;

  // A chain applies one of these between each two operands, from the left. A long sum is thus one
  // wide node, and nothing that walks the tree goes deeper than the text is nested.
  std::vector<expressions::Binary> operators;

  expressions::Unary unary{};
  expressions::Aggregate aggregate{};
  expressions::OverTime over_time{};
  expressions::Summary summary{};
  std::vector<double> parameters;  // Of the summary.

  bool is_constant() const { return form == Form::constant; }
  bool is_scalar_operator() const {
    return form == Form::unary ||
           (form == Form::chain && operators.front() != expressions::Binary::element);
  }
  bool remembers() const {
    return form == Form::over_time || form == Form::ago || form == Form::over_observations;
  }

  // The first node of this tree that passes the test, or null.
  template <class Test>
  const Node* find(const Test& test) const {
    if (test(*this)) return this;
    for (const Node& operand : operands) {
      if (const Node* found = operand.find(test)) return found;
    }
    return nullptr;
  }
  const Node* find_call() const {
    return find([](const Node& each) { return each.form == Form::call; });
  }
};

namespace expressions {

Node make_leaf(Node::Form form, Node::Type type, std::size_t column);
Node make_unary(Unary op, Node operand, std::size_t column);
// A chain of one operand is that operand.
Node make_chain(std::vector<Node> operands, std::vector<Binary> operators);

bool is_function(std::string_view name);
// Throws ExpressionError for an unknown function or for arguments that do not suit it.
Node make_call(std::string_view name, std::vector<Node> arguments, std::size_t column,
               const std::vector<std::string>& users_functions = {});

}  // namespace expressions
}  // namespace tactus::protocols
