// The tree of a parsed expression, with what can be told of each node without a federation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "protocols/termination/scalar.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::protocols::expressions {

enum class Aggregate { sum, mean, min, max, count, any, all };
enum class OverTime { average, integral, min, max };

}  // namespace tactus::protocols::expressions

namespace tactus::protocols {

struct Node {
  enum class Form { constant, now, attribute, unary, chain, aggregate, over_time, ago };
  // An attribute may hold a number or a truth value, so its type is open.
  enum class Type { number, truth, open };

  Form form = Form::constant;
  Type type = Type::number;
  std::size_t column = 0;
  std::vector<Node> operands;

  // A constant. Operators on constants are worked out while parsing.
  double number = 0;
  std::optional<Decimal> time;  // All the digits of one that was written with a unit.

  // An attribute.
  std::size_t reference = 0;  // Its place in Expression::references().
  std::optional<std::uint64_t> instance;

  // A chain applies one of these between each two operands, from the left. A long sum is thus one
  // wide node, and nothing that walks the tree goes deeper than the text is nested.
  std::vector<expressions::Binary> operators;

  expressions::Unary unary{};
  expressions::Aggregate aggregate{};
  expressions::OverTime over_time{};

  bool is_constant() const { return form == Form::constant; }
};

namespace expressions {

Node make_leaf(Node::Form form, Node::Type type, std::size_t column);
Node make_unary(Unary op, Node operand, std::size_t column);
// A chain of one operand is that operand.
Node make_chain(std::vector<Node> operands, std::vector<Binary> operators);

bool is_function(std::string_view name);
// Throws ExpressionError for an unknown function or for arguments that do not suit it.
Node make_call(std::string_view name, std::vector<Node> arguments, std::size_t column);

}  // namespace expressions
}  // namespace tactus::protocols
