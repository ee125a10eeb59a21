#include "tactus/function.hpp"

#include "federate_sdk/src/session.hpp"

namespace tactus {
namespace {

Value to_value(const protocols::AttributeValue& argument) {
  if (const auto* number = std::get_if<double>(&argument)) return Value::of(*number);
  if (const auto* vector = std::get_if<std::vector<double>>(&argument)) return Value::of(*vector);
  return {};
}

protocols::Answer answer_to(const protocols::Question& question,
                            const Function::Evaluate& evaluate) {
  std::vector<Value> arguments;
  arguments.reserve(question.arguments.size());
  for (const auto& argument : question.arguments) arguments.push_back(to_value(argument));
  try {
    return {evaluate(arguments), {}};
  } catch (const std::exception& error) {
    return {{}, *error.what() != '\0' ? error.what() : "it threw an exception with no message"};
  } catch (...) {
    return {{}, "it threw something that is no std::exception"};
  }
}

}  // namespace

Function Function::join(const JoinOptions& options) { return Function(options); }

void Function::serve(const Evaluate& evaluate) {
  if (!evaluate || session().started())
    throw Error(ErrorCode::usage, "a worker serves one function, once");
  if (!session().start_as_worker()) return;
  while (const auto question = session().next_question())
    session().answer(answer_to(*question, evaluate));
}

}  // namespace tactus
