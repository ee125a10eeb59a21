// tactus-stdio [--function] PROGRAM [ARGUMENT...]: joins a federation on behalf of a program in any
// language.
#include <cstdio>
#include <exception>
#include <string>
#include <type_traits>
#include <vector>

#include "adapter.hpp"
#include "worker.hpp"

namespace tactus::stdio {
namespace {

template <class Part>
Ending serve(const std::vector<std::string>& command) {
  Part part = Part::join();
  try {
    Conversation program(command);
    if constexpr (std::is_same_v<Part, Function>) {
      return work(part, program);
    } else {
      return Adapter(part, program).run();
    }
  } catch (const CannotExecute& error) {
    std::fprintf(stderr, "%s\n", error.what());
    end_like({127, 0});  // The federate's destructor would resign, as if all were well.
  }
}

}  // namespace
}  // namespace tactus::stdio

int main(int argc, char** argv) {
  const bool is_function = argc > 1 && std::string_view(argv[1]) == "--function";
  const int first = is_function ? 2 : 1;
  if (argc <= first) {
    std::fputs("usage: tactus-stdio [--function] PROGRAM [ARGUMENT...]\n", stderr);
    return 2;
  }
  try {
    const std::vector<std::string> command(argv + first, argv + argc);
    const tactus::stdio::Ending ending = is_function
                                             ? tactus::stdio::serve<tactus::Function>(command)
                                             : tactus::stdio::serve<tactus::Federate>(command);
    if (ending.signal != 0) tactus::stdio::end_like(ending);
    return ending.status;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
