#include "protocols/monitor/terms.hpp"

#include <algorithm>

namespace tactus::protocols {
namespace {

using expressions::Aggregate;
using expressions::Binary;
using expressions::Unary;
using Form = Node::Form;

void add_all(const Bound& bound, const Node& node, Slots& slots) {
  bound.for_each_slot(node, [&](const Binding& binding) { slots.insert(binding.slot); });
}

template <class Test>
void add_under(const Bound& bound, const Node& node, Slots& slots, Test test) {
  if (test(node)) return add_all(bound, node, slots);
  for (const Node& operand : node.operands) add_under(bound, operand, slots, test);
}

void add_outside_terms(const Bound& bound, const Node& node, Slots& streamed) {
  if (node.is_scalar_operator()) {
    for (const Node& operand : node.operands) add_outside_terms(bound, operand, streamed);
    return;
  }
  Slots own;
  add_all(bound, node, own);
  std::vector<Term> terms;
  Code code;
  const bool mixed = std::ranges::any_of(own, [&](auto slot) { return streamed.contains(slot); });
  if (mixed || !append_as_terms(bound, node, terms, code)) streamed.merge(own);
}

void load(Term term, std::vector<Term>& terms, Code& code) {
  const auto found = std::ranges::find(terms, term);
  code.push_back(Instruction::load(found - terms.begin()));
  if (found == terms.end()) terms.push_back(std::move(term));
}

void compare_with_zero(Binary op, Code& code) {
  code.push_back(Instruction::of(0.0));
  code.push_back(Instruction::of(op));
}

}  // namespace

void add_streamed(const Bound& bound, Slots& streamed) {
  bound.for_each_slot(bound.root(), [&](const Binding& binding) {
    if (!binding.keepable) streamed.insert(binding.slot);
  });
  add_remembered(bound, streamed);
  add_under(bound, bound.root(), streamed,
            [](const Node& node) { return node.form == Form::call; });
}

void add_remembered(const Bound& bound, Slots& slots) {
  add_under(bound, bound.root(), slots, [](const Node& node) { return node.remembers(); });
}

void add_unscreenable(const std::vector<Bound>& conditions, Slots& streamed) {
  for (std::size_t before = ~std::size_t{0}; before != streamed.size();) {
    before = streamed.size();
    for (const Bound& each : conditions) add_outside_terms(each, each.root(), streamed);
  }
}

bool append_as_terms(const Bound& bound, const Node& node, std::vector<Term>& terms, Code& code) {
  if (node.form == Form::attribute && !bound.is_id(node)) {
    const Binding& binding = bound.binding(node);
    load({binding.kind,
          Term::Fold::least,
          {Instruction::load(binding.slot)},
          node.instance.value_or(0)},
         terms, code);
    return true;
  }
  if (node.form != Form::aggregate) return false;
  Term term;
  const Binding* range = nullptr;
  const Node& operand = node.operands.front();
  const bool sound = append_code(operand, term.code, [&](const Node& each) {
    if (each.form != Form::attribute || each.instance) return false;
    const Binding& binding = bound.binding(each);
    if (range == nullptr) range = &binding;
    term.code.push_back(bound.is_id(each) ? Instruction{Instruction::Op::id}
                                          : Instruction::load(binding.slot));
    return binding.kind == range->kind;
  });
  if (!sound || range == nullptr) return false;
  term.kind = range->kind;

  // What is kept is known in every instance, so their number is a constant.
  const auto instances = Instruction::of(static_cast<double>(range->instances));
  const Aggregate aggregate = node.aggregate;
  if (aggregate == Aggregate::min || aggregate == Aggregate::max) term.fold = Term::Fold::least;
  if (aggregate == Aggregate::max) term.code.push_back(Instruction::of(Unary::negate));
  if (aggregate >= Aggregate::count && operand.type != Node::Type::truth) {
    compare_with_zero(Binary::unequal, term.code);
  }
  load(std::move(term), terms, code);
  if (aggregate == Aggregate::max) code.push_back(Instruction::of(Unary::negate));
  if (aggregate == Aggregate::any) compare_with_zero(Binary::greater, code);
  if (aggregate == Aggregate::mean || aggregate == Aggregate::all) {
    code.push_back(instances);
    code.push_back(
        Instruction::of(aggregate == Aggregate::mean ? Binary::divide : Binary::at_least));
  }
  return true;
}

}  // namespace tactus::protocols
