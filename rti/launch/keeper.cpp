#include "rti/launch/keeper.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <unordered_map>

#include "rti/launch/channel.hpp"
#include "rti/launch/descendants.hpp"
#include "rti/launch/spawn.hpp"

namespace tactus::rti {
namespace {

constexpr std::chrono::seconds kGrace{1};

int open_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, SIGTERM);
  const int descriptor = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "signalfd");
  return descriptor;
}

// It lasts as long as its process, so it frees nothing.
class Keeper {
 public:
  Keeper(const std::vector<Launch>& launches, int socket)
      : launches_(launches),
        socket_(socket),
        signals_(open_signals()),
        failures_(map_failures(launches.size())),
        restarts_(launches.size()) {}

  // Starts one process a turn, so that exits and the order to end are heard during a long start.
  int serve() {
    while (true) {
      const bool starting = environment_ && started_ < launches_.size();
      const short wanted = unsent_.empty() ? POLLIN : POLLIN | POLLOUT;
      std::array<pollfd, 2> ready{{{signals_, POLLIN, 0}, {socket_, wanted, 0}}};
      if (poll(ready.data(), ready.size(), starting ? 0 : -1) < 0 && errno != EINTR) {
        throw std::system_error(errno, std::generic_category(), "poll");
      }
      if (ready[0].revents != 0) {
        if (take_signals()) return 128 + SIGTERM;
        reap();
      }
      if ((ready[1].revents & ~POLLOUT) != 0 && !take_order()) return 0;
      if (starting) start(started_++);
      send_reports();
    }
  }

 private:
  // Returns whether SIGTERM was among them.
  bool take_signals() const {
    signalfd_siginfo signal;
    while (read(signals_, &signal, sizeof signal) > 0) {
      if (signal.ssi_signo == SIGTERM) return true;
    }
    return false;
  }

  // False at the end of the stream.
  bool take_order() {
    if (!environment_) return (environment_ = receive_start(socket_)).has_value();
    const auto launch = receive_restart(socket_);
    if (!launch) return false;
    ++restarts_[*launch];
    const auto old =
        std::ranges::find_if(running_, [&](const auto& each) { return each.second == *launch; });
    if (old != running_.end()) {
      kill(old->first, SIGKILL);
      collect(old->first);
      running_.erase(old);
    }
    if (*launch < started_) start(*launch);
    return true;
  }

  // The id of its group cannot be reused before it is reaped.
  int collect(pid_t child) {
    const auto entry = running_.find(child);
    if (entry != running_.end() && launches_[entry->second].restarts) kill(-child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
  }

  void start(std::uint32_t launch) {
    failures_[launch] = {};
    const pid_t child = spawn(launches_[launch], *environment_, failures_[launch]);
    if (child < 0) {
      report(launch, 0);
    } else {
      running_.emplace(child, launch);
    }
  }

  void reap() {
    for (siginfo_t ended{};
         waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid != 0;
         ended = {}) {
      const int status = collect(ended.si_pid);
      if (const auto entry = running_.extract(ended.si_pid)) report(entry.mapped(), status);
    }
  }

  void report(std::uint32_t launch, int status) {
    const Report report{launch, restarts_[launch], status, failures_[launch]};
    unsent_.append(reinterpret_cast<const char*>(&report), sizeof report);
  }

  void send_reports() {
    if (unsent_.empty()) return;
    const ssize_t sent = send(socket_, unsent_.data(), unsent_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0) unsent_.erase(0, sent);
  }

  const std::vector<Launch>& launches_;
  const int socket_;
  const int signals_;
  StartFailure* const failures_;
  std::vector<std::uint32_t> restarts_;
  std::optional<std::vector<std::string>> environment_;  // Comes with the order to start.
  std::uint32_t started_ = 0;
  std::unordered_map<pid_t, std::uint32_t> running_;
  std::string unsent_;
};

}  // namespace

int run_keeper(const std::vector<Launch>& launches, int socket) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const int status = Keeper(launches, socket).serve();
  end_descendants(kGrace);
  return status;
}

}  // namespace tactus::rti
