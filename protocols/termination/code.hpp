// Operators on single numbers in postfix form, which can cross the wire and run on any type.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "protocols/termination/scalar.hpp"

namespace tactus::protocols {

struct Node;

struct Instruction {
  enum class Op : std::uint8_t { constant, load, id, unary, binary };

  Op op = Op::constant;
  std::uint32_t operand = 0;  // What to load, or an operator of scalar.hpp.
  double number = 0;

  static Instruction of(double number) { return {Op::constant, 0, number}; }
  static Instruction of(expressions::Unary op) {
    return {Op::unary, static_cast<std::uint32_t>(op)};
  }
  static Instruction of(expressions::Binary op) {
    return {Op::binary, static_cast<std::uint32_t>(op)};
  }
  static Instruction load(std::size_t what) { return {Op::load, static_cast<std::uint32_t>(what)}; }

  friend bool operator==(const Instruction& a, const Instruction& b) {
    return a.op == b.op && a.operand == b.operand && expressions::identical(a.number, b.number);
  }
};

using Code = std::vector<Instruction>;

// `leaf` gives the value of an instruction that is no operator. `stack` is only room to work in.
template <class T, class Leaf>
T run(const Code& code, std::vector<T>& stack, Leaf leaf) {
  if (code.size() == 1) return leaf(code.front());
  if (stack.size() < code.size()) stack.resize(code.size());
  T* top = stack.data();
  for (const Instruction& each : code) {
    if (each.op == Instruction::Op::binary) {
      --top;
      top[-1] = apply(static_cast<expressions::Binary>(each.operand), top[-1], *top);
    } else if (each.op == Instruction::Op::unary) {
      top[-1] = apply(static_cast<expressions::Unary>(each.operand), top[-1]);
    } else {
      *top++ = leaf(each);
    }
  }
  return stack.front();
}

// Whether every operator exists and finds its operands, and one value is left.
inline bool is_sound(const Code& code) {
  std::size_t depth = 0;
  for (const Instruction& each : code) {
    if (each.op == Instruction::Op::binary) {
      if (depth-- < 2 || each.operand > Instruction::of(expressions::Binary::provided).operand) {
        return false;
      }
    } else if (each.op == Instruction::Op::unary) {
      if (depth < 1 || each.operand > Instruction::of(expressions::Unary::absolute).operand) {
        return false;
      }
    } else {
      ++depth;
    }
  }
  return depth == 1;
}

// Appends the code for `node`. `leaf` is offered each node from the top down, and says whether it
// has appended code for it. False if a node is left that is no constant and no operator on numbers.
bool append_code(const Node& node, Code& code, const std::function<bool(const Node&)>& leaf);

}  // namespace tactus::protocols
