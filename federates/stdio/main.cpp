// tactus-stdio PROGRAM [ARGUMENT...]: joins a federation on behalf of a program in any language.
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "adapter.hpp"

namespace tactus::stdio {
namespace {

Ending serve(const std::vector<std::string>& command) {
  Federate federate = Federate::join();
  try {
    Conversation program(command);
    return Adapter(federate, program).run();
  } catch (const CannotExecute& error) {
    std::fprintf(stderr, "%s\n", error.what());
    end_like({127, 0});  // The federate's destructor would resign, as if all were well.
  }
}

}  // namespace
}  // namespace tactus::stdio

int main(int argc, char** argv) {
  if (argc < 2) {
    std::fputs("usage: tactus-stdio PROGRAM [ARGUMENT...]\n", stderr);
    return 2;
  }
  try {
    const tactus::stdio::Ending ending = tactus::stdio::serve({argv + 1, argv + argc});
    if (ending.signal != 0) tactus::stdio::end_like(ending);
    return ending.status;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
