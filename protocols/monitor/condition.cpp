#include "protocols/monitor/condition.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

AttributeValue to_argument(Outcome outcome) {
  if (const auto* truth = std::get_if<bool>(&outcome)) return *truth ? 1.0 : 0.0;
  if (const auto* number = std::get_if<double>(&outcome)) return *number;
  if (auto* vector = std::get_if<std::vector<double>>(&outcome)) return std::move(*vector);
  return {};
}

}  // namespace

bool Condition::Test::is_ready() const {
  return std::ranges::all_of(calls, [](const auto& ticket) { return ticket->answer.has_value(); });
}

Condition::Condition(const Bound& bound, Evaluator& evaluator) : text_(bound.expression.text()) {
  if (bound.root().find_call() == nullptr) {
    parts_.push_back(evaluator.add_condition(bound.expression, bound.binder()));
    return;
  }
  require_truth(bound.expression);
  const bool sound = append_code(bound.root(), code_, [&](const Node& node) {
    if (node.form == Node::Form::call) {
      code_.push_back({Instruction::Op::id, static_cast<std::uint32_t>(calls_.size())});
      Call& call = calls_.emplace_back(Call{node.reference, {}});
      for (const Node& each : node.operands) {
        call.arguments.push_back(
            evaluator.add_argument(bound.expression.with_root(each), bound.binder()));
      }
      return true;
    }
    if (node.find_call() != nullptr) return false;
    code_.push_back(Instruction::load(parts_.size()));
    parts_.push_back(evaluator.add_measure(bound.expression.with_root(node), bound.binder()));
    return true;
  });
  check(sound, "a call stands only under operators on numbers");
}

std::optional<Condition::Test> Condition::begin(Evaluator& evaluator, Inquiry& inquiry) {
  if (!has_calls()) return evaluator.holds(parts_.front()) ? std::optional(Test{}) : std::nullopt;
  Test test;
  for (const std::size_t part : parts_) {
    const auto number = evaluator.number(part);
    if (!number) refuse_vector(text_);
    test.parts.push_back(*number);
  }
  const Span span = outlook(test.parts);
  if (!span.may_be_true()) return std::nullopt;
  if (!span.may_be_false() && !span.unknown) return test;
  for (const Call& call : calls_) {
    test.calls.push_back(inquiry.ask(call.function, question(call, evaluator), false));
  }
  return test;
}

bool Condition::holds(const Test& test, Finding& finding) {
  if (test.calls.empty()) return true;
  for (std::size_t call = 0; call < calls_.size(); ++call) {
    const std::string& error = test.calls[call]->answer->error;
    if (error.empty()) continue;
    finding = {Finding::Kind::function_failed, finding.time, {}, calls_[call].function, error};
    return true;
  }
  return expressions::is_true(run(code_, numbers_, [&](const Instruction& leaf) {
    if (leaf.op == Instruction::Op::constant) return leaf.number;
    if (leaf.op == Instruction::Op::load) return test.parts[leaf.operand];
    const std::optional<double>& value = test.calls[leaf.operand]->answer->value;
    return value ? expressions::canonical(*value) : expressions::kUnknown;
  }));
}

bool Condition::guess(Evaluator& evaluator, Inquiry& inquiry) {
  for (const Call& call : calls_) {
    if (!inquiry.has_room(call.function)) return false;
    inquiry.ask(call.function, question(call, evaluator), true);
  }
  return true;
}

Span Condition::outlook(const std::vector<double>& parts) {
  return run(code_, spans_, [&](const Instruction& leaf) {
    if (leaf.op == Instruction::Op::id) return Span::anything();
    return Span::of(leaf.op == Instruction::Op::load ? parts[leaf.operand] : leaf.number);
  });
}

Question Condition::question(const Call& call, Evaluator& evaluator) {
  Question question;
  for (const std::size_t each : call.arguments) {
    question.arguments.push_back(to_argument(evaluator.value(each)));
  }
  return question;
}

}  // namespace tactus::protocols
