#include "worker.hpp"

#include <stdexcept>
#include <string>

#include "answer.hpp"
#include "json.hpp"
#include "requests.hpp"

namespace tactus::stdio {
namespace {

std::optional<double> ask(Conversation& program, Op op, const std::string& request) {
  const std::string_view line = program.ask(request);
  Answer answer;
  try {
    answer = read_answer(op, line);
  } catch (const BadAnswer& error) {
    answer.error = complaint(op, line, error.what());
  }
  program.watch();
  if (!answer.error) return answer.value;
  throw std::runtime_error(answer.error->empty() ? "the program reported an error" : *answer.error);
}

}  // namespace

Ending work(Function& function, Conversation& program) {
  program.advise(R"(a function must wait for "stop")");
  std::string request;
  append_start(request, function);
  ask(program, Op::start_function, request);
  function.serve([&](const std::vector<Value>& arguments) {
    request.clear();
    append_evaluate(request, arguments);
    return ask(program, Op::evaluate, request);
  });
  return program.finish("{\"op\":\"stop\"}\n");
}

}  // namespace tactus::stdio
