#include "rti/launch/guard.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "rti/launch/descendants.hpp"
#include "rti/launch/keeper.hpp"

namespace tactus::rti {
namespace {

constexpr int kSocket = 3;

// Runs `job` in a child that leads a process group, gets SIGTERM when the caller dies, and exits
// with the job's result. Every signal is blocked in it from the start: it runs none of the caller's
// handlers, and hears only the signals that it waits for.
template <class Job>
pid_t fork_for(const char* name, const Job& job) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child != 0) {
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return child;
  }

  setpgid(0, 0);
  prctl(PR_SET_NAME, name);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  int status = 1;
  try {
    if (getppid() == parent) status = job();
  } catch (const std::exception& error) {
    dprintf(STDERR_FILENO, "%s: %s\n", name, error.what());
  }
  _exit(status);  // The exit handlers and buffers are the caller's.
}

// Whoever reads the launcher's output or holds its port must not have to wait for this process.
void keep_only(int socket) {
  dup2(socket, kSocket);
  fcntl(kSocket, F_SETFD, FD_CLOEXEC);
  closefrom(kSocket + 1);
  close(STDIN_FILENO);
  if (open("/dev/null", O_RDWR) != STDIN_FILENO) {
    throw std::system_error(errno, std::generic_category(), "/dev/null");
  }
  dup2(STDIN_FILENO, STDOUT_FILENO);
  if (fcntl(STDERR_FILENO, F_SETFD, 0) < 0) dup2(STDIN_FILENO, STDERR_FILENO);
}

// Passes SIGTERM on, and returns the keeper's status.
int wait_for(pid_t keeper) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, SIGTERM);
  int status = 0;
  while (waitpid(keeper, &status, WNOHANG) == 0) {
    if (sigwaitinfo(&signals, nullptr) == SIGTERM) kill(keeper, SIGTERM);
  }
  return status;
}

int run_guard(const std::vector<Launch>& launches, int socket) {
  keep_only(socket);
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, exit statuses would be thrown away.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t keeper = fork_for("tactus-keeper", [&] { return run_keeper(launches, kSocket); });
  if (keeper < 0) throw std::system_error(errno, std::generic_category(), "fork");

  const int status = wait_for(keeper);
  // No grace: the keeper has given it already, or the launched processes have died with it.
  for (const pid_t survivor : end_descendants({})) {
    dprintf(STDERR_FILENO, "tactus: process %d is left running: it belongs to another user\n",
            survivor);
  }
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace

pid_t fork_guard(const std::vector<Launch>& launches, int socket) {
  return fork_for("tactus-guard", [&] { return run_guard(launches, socket); });
}

}  // namespace tactus::rti
