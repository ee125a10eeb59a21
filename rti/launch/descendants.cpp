#include "rti/launch/descendants.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <filesystem>
#include <string>
#include <unordered_set>

namespace tactus::rti {
namespace {

using Clock = std::chrono::steady_clock;

// Reaps the children that have ended, and returns whether any is left.
bool reap() {
  pid_t pid = 0;
  do {
    pid = waitpid(-1, nullptr, WNOHANG | __WALL);
  } while (pid > 0);
  return pid == 0;
}

// Not every kernel has /proc/PID/task/TID/children. waitid fails for anything but a child, and is
// much cheaper than reading each process's parent from /proc.
std::vector<pid_t> children() {
  std::vector<pid_t> found;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const std::string name = entry.path().filename();
    pid_t pid = 0;
    if (std::from_chars(name.data(), name.data() + name.size(), pid).ec != std::errc{}) continue;
    siginfo_t ignored;
    if (waitid(P_PID, pid, &ignored, WEXITED | WNOHANG | WNOWAIT | __WALL) == 0) {
      found.push_back(pid);
    }
  }
  return found;
}

void wait_for_a_child(Clock::duration patience) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  const auto seconds = std::chrono::floor<std::chrono::seconds>(patience);
  const timespec timeout{seconds.count(), std::chrono::nanoseconds(patience - seconds).count()};
  sigtimedwait(&signals, nullptr, &timeout);
}

// Many programs take a second SIGTERM as an order to skip their clean-up, so `asked` remembers the
// targets, in the form that kill takes them.
void ask_to_end(pid_t child, std::unordered_set<pid_t>& asked) {
  const pid_t group = getpgid(child);
  const pid_t target = group == child ? -group : child;
  if (asked.contains(-group) || !asked.insert(target).second) return;
  kill(target, SIGTERM);
  kill(target, SIGCONT);  // A stopped process cannot act on it.
}

}  // namespace

std::vector<pid_t> end_descendants(std::chrono::milliseconds grace) {
  const Clock::time_point deadline = Clock::now() + grace;
  std::unordered_set<pid_t> asked;
  while (reap() && Clock::now() < deadline) {
    for (const pid_t child : children()) ask_to_end(child, asked);
    wait_for_a_child(std::max(deadline - Clock::now(), Clock::duration::zero()));
  }

  while (reap()) {
    const std::vector<pid_t> left = children();
    bool any_killed = false;
    for (const pid_t child : left) {
      kill(-child, SIGKILL);
      any_killed |= kill(child, SIGKILL) == 0;
    }
    if (!any_killed) return left;
    wait_for_a_child(std::chrono::seconds(1));
  }
  return {};
}

}  // namespace tactus::rti
