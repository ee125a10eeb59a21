#include "rti/launch/debugger.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <utility>

#include "rti/launch/cause.hpp"
#include "rti/launch/descendants.hpp"
#include "rti/launch/spawn.hpp"

namespace tactus::rti {

Debugger::Debugger(std::string command, Launch launch, const std::vector<std::string>& environment,
                   bool starts_the_program)
    : launch_(std::move(launch)), failure_(map_failures(1)) {
  const std::size_t end = std::min(command.find(' '), command.size());
  if (starts_the_program && std::filesystem::path(command.substr(0, end)).filename() == "gdb") {
    command.insert(end, " -ex 'set follow-fork-mode child' -ex 'set breakpoint pending on'");
  }
  launch_.command.insert(launch_.command.begin(),
                         {"/bin/sh", "-c", "exec " + command + R"( "$@")", "--debugger"});
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGQUIT, SIG_IGN);
  std::signal(SIGTTOU, SIG_IGN);  // The debugger lends the terminal to its program.
  std::signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  child_ = spawn(launch_, environment, *failure_, true);
}

Debugger::~Debugger() {
  sigset_t children;
  sigemptyset(&children);
  sigaddset(&children, SIGCHLD);
  pthread_sigmask(SIG_BLOCK, &children, nullptr);
  end_descendants(std::chrono::seconds(1));
  munmap(failure_, sizeof *failure_);
}

std::optional<Exit> Debugger::exit() {
  int status = 0;
  if (child_ > 0 && waitpid(child_, &status, WNOHANG) == 0) return std::nullopt;
  return exit_of(launch_, {0, 0, status, *failure_});
}

}  // namespace tactus::rti
