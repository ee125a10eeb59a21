#include "rti/launch/spawn.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "rti/launch/search_path.hpp"

namespace tactus::rti {
namespace {

using Step = StartFailure::Step;

void reset_signals() {
  for (int number = 1; number < NSIG; ++number) std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

bool redirect_outputs(const std::filesystem::path& log) {
  if (!log.empty()) {
    const int file = open(log.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (file < 0 || dup2(file, STDERR_FILENO) < 0) return false;
  }
  return dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

bool enter(const std::filesystem::path& folder) {
  if (folder.empty()) return true;
  if (chdir(folder.c_str()) != 0) return false;
  std::error_code error;
  const std::filesystem::path here = std::filesystem::current_path(error);
  if (!error) setenv("PWD", here.c_str(), 1);
  return true;
}

void add_to_environment(const std::vector<std::string>& settings) {
  // putenv keeps the pointer, and the strings last until the exec.
  for (const std::string& setting : settings) putenv(const_cast<char*>(setting.c_str()));
}

// Returns only on failure.
StartFailure execute(const Launch& launch, const std::vector<std::string>& environment) noexcept {
  reset_signals();
  if (!redirect_outputs(launch.log)) return {Step::log, errno};
  if (!enter(launch.folder)) return {Step::folder, errno};
  if (launch.command.empty()) return {Step::execute, ENOENT};

  add_to_environment(launch.environment);
  add_to_environment(environment);
  setenv("PATH", search_path().c_str(), 1);

  std::vector<char*> words;
  words.reserve(launch.command.size() + 1);
  for (const std::string& word : launch.command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  execvp(words[0], words.data());
  return {Step::execute, errno};
}

}  // namespace

// Shared memory, unlike a pipe for each child, takes no descriptors. A mapping cannot be empty.
StartFailure* map_failures(std::size_t count) {
  void* memory = mmap(nullptr, (count + 1) * sizeof(StartFailure), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
  return static_cast<StartFailure*>(memory);
}

pid_t spawn(const Launch& launch, const std::vector<std::string>& environment,
            StartFailure& failure, bool shares_terminal) {
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    failure = {Step::fork, errno};
    return -1;
  }
  if (child == 0) {
    if (!shares_terminal) setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent) failure = execute(launch, environment);
    _exit(127);
  }
  // On both sides, so that the group exists whichever runs first.
  if (!shares_terminal) setpgid(child, child);
  return child;
}

}  // namespace tactus::rti
