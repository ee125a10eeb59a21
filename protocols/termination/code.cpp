#include "protocols/termination/code.hpp"

#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols {

bool append_code(const Node& node, Code& code, const std::function<bool(const Node&)>& leaf) {
  if (node.is_constant()) {
    code.push_back(Instruction::of(node.number));
    return true;
  }
  if (leaf(node)) return true;
  if (!node.is_scalar_operator()) return false;
  for (std::size_t i = 0; i < node.operands.size(); ++i) {
    if (!append_code(node.operands[i], code, leaf)) return false;
    if (i > 0) code.push_back(Instruction::of(node.operators[i - 1]));
  }
  if (node.form == Node::Form::unary) code.push_back(Instruction::of(node.unary));
  return true;
}

}  // namespace tactus::protocols
