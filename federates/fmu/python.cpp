#include "python.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "fault.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

// A Python that is linked statically names no shared library, but often has one.
constexpr const char* kQuestion = R"(
import sys
sys.path = [each for each in sys.path if each]
from sysconfig import get_config_var as get
print(f"{get('LIBDIR')}/libpython{get('LDVERSION')}.so.1.0")
print(f"{sys.base_prefix}:{sys.base_exec_prefix}")
print(":".join(sys.path))
)";

[[noreturn]] void give_up(const std::string& program, const std::string& cause) {
  throw Fault("it needs Python, and " + in_quotes(program) + " " + cause +
              ". Name another with options.python");
}

std::string ask(const std::string& program) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) give_up(program, "cannot be asked");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const std::array<const char*, 4> words{program.c_str(), "-c", kQuestion, nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr,
                                 const_cast<char* const*>(words.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string answer;
  std::array<char, 4096> buffer{};
  for (ssize_t got = 0; (got = read(ends[0], buffer.data(), buffer.size())) > 0;) {
    answer.append(buffer.data(), got);
  }
  close(ends[0]);
  if (error != 0) give_up(program, std::string("cannot be started: ") + std::strerror(error));
  waitpid(child, nullptr, 0);
  return answer;
}

}  // namespace

void load_python(const std::string& program) {
  std::istringstream answer(ask(program));
  std::string library, home, path;
  for (std::string* line : {&library, &home, &path}) {
    if (!std::getline(answer, *line)) give_up(program, "does not say where its library is");
  }
  if (dlopen(library.c_str(), RTLD_NOW | RTLD_GLOBAL) == nullptr) {
    give_up(program, std::string("has no shared library: ") + dlerror());
  }
  setenv("PYTHONHOME", home.c_str(), 1);
  setenv("PYTHONPATH", path.c_str(), 1);
  setenv("PYTHONUNBUFFERED", "1", 0);
}

}  // namespace tactus::fmu
