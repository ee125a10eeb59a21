#include "child.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace tactus::stdio {
namespace {

constexpr int kCannotExecute = 127;

std::vector<std::string> child_environment() {
  std::vector<std::string> settings;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    if (std::string_view(*setting).rfind("TACTUS_", 0) != 0) settings.emplace_back(*setting);
  }
  // Python would otherwise hold its answers back, since its output is no terminal.
  if (std::getenv("PYTHONUNBUFFERED") == nullptr) settings.emplace_back("PYTHONUNBUFFERED=1");
  return settings;
}

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

// dup2 leaves close-on-exec set if the two are the same.
bool install(const Descriptor& descriptor, int number) {
  return dup2(descriptor.get(), number) >= 0 && fcntl(number, F_SETFD, 0) >= 0;
}

[[noreturn]] void cannot_execute(const std::string& program, int error) {
  throw CannotExecute("the program \"" + program +
                      "\" cannot be executed: " + std::generic_category().message(error));
}

}  // namespace

Child start_child(const std::vector<std::string>& command) {
  // This process has threads, so the child may not allocate.
  const std::vector<std::string> environment = child_environment();
  const std::vector<char*> settings = pointers_to(environment);
  const std::vector<char*> words = pointers_to(command);
  Pipe input = open_pipe();
  Pipe output = open_pipe();
  Pipe failure = open_pipe();  // Carries an errno, or is closed by the exec.

  const pid_t parent = getpid();
  const pid_t pid = fork();
  if (pid < 0) cannot_execute(command.front(), errno);
  if (pid == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_DFL);
    close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
    if (getppid() == parent && install(input.reader, STDIN_FILENO) &&
        install(output.writer, STDOUT_FILENO)) {
      execvpe(words.front(), words.data(), settings.data());
    }
    const int error = errno;
    [[maybe_unused]] const ssize_t written = write(failure.writer.get(), &error, sizeof error);
    _exit(kCannotExecute);
  }

  failure.writer.close();
  int error = 0;
  if (TEMP_FAILURE_RETRY(::read(failure.reader.get(), &error, sizeof error)) > 0) {
    waitpid(pid, nullptr, 0);
    cannot_execute(command.front(), error);
  }
  return {pid, std::move(input.writer), std::move(output.reader)};
}

std::string Ending::text() const {
  if (signal == 0) return "exited with status " + std::to_string(status);
  const char* name = sigabbrev_np(signal);
  return "was killed by signal " + std::to_string(signal) +
         (name == nullptr ? "" : std::string(" (SIG") + name + ")");
}

void end_like(Ending ending) {
  if (ending.signal == 0) _exit(ending.status);
  prctl(PR_SET_DUMPABLE, 0);  // This process's core would overwrite the program's.
  std::signal(ending.signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  raise(ending.signal);
  _exit(128 + ending.signal);
}

}  // namespace tactus::stdio
