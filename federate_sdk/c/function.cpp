// The C API for a worker of a [[function]].
#include <stdexcept>

#include "handles.hpp"

using namespace tactus;
using namespace tactus::c;

tactus_code_t tactus_serve(tactus_member_t* function, tactus_evaluate_t evaluate, void* user) {
  return act(function, [&] {
    required(evaluate, "the function to evaluate");
    if (function->calling_back) misuse("a callback must not serve");
    if (const Failure& left = function->failure; left.code != TACTUS_OK) {
      throw Error(static_cast<ErrorCode>(left.code), left.message);
    }
    Source source{function, Source::Kind::argument, {}};
    std::vector<tactus_value_t> given;
    function->function().serve([&](const std::vector<Value>& arguments) -> std::optional<double> {
      given.clear();
      for (const Value& argument : arguments) given.push_back(to_c(argument, &source));
      const CallingBack calling(*function);
      const tactus_value_t result = evaluate(user, given.data(), given.size());
      if (const Failure left = std::exchange(function->failure, {}); left.code != TACTUS_OK) {
        throw std::runtime_error(left.message);
      }
      if (result.type == TACTUS_TYPE_NULL) return std::nullopt;
      return view_of(result).as<double>();
    });
  });
}
