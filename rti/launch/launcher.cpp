#include "rti/launch/launcher.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstring>
#include <system_error>
#include <utility>

#include "protocols/check.hpp"
#include "rti/launch/cause.hpp"
#include "rti/launch/channel.hpp"
#include "rti/launch/guard.hpp"

namespace tactus::rti {
namespace {

[[noreturn]] void cannot_launch(int error) {
  throw std::system_error(error, std::generic_category(), "cannot start the launcher's keeper");
}

// In a process started with a standard stream closed, a new descriptor would take its place.
int above_standard_streams(int descriptor) {
  if (descriptor > STDERR_FILENO) return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

}  // namespace

class Launcher::State {
 public:
  explicit State(std::vector<Launch> launches)
      : launches_(std::move(launches)),
        running_(launches_.size(), false),
        restarts_(launches_.size()) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) cannot_launch(errno);
    for (int& end : ends) end = above_standard_streams(end);
    if (ends[0] >= 0 && ends[1] >= 0) guard_ = fork_guard(launches_, ends[1]);
    const int error = errno;
    close(ends[1]);
    socket_ = ends[0];
    if (guard_ < 0) {
      close(socket_);
      cannot_launch(error);
    }
  }

  State(const State&) = delete;
  State& operator=(const State&) = delete;

  ~State() {
    if (socket_ < 0) return;
    shutdown(socket_, SHUT_WR);
    while (receive(0)) unread_.clear();
    part_from_guard();
  }

  void start(const std::vector<std::string>& environment) {
    protocols::check(!std::exchange(started_, true), "a launcher starts its processes once");
    running_.flip();
    running_count_ = running_.size();
    if (socket_ >= 0) send_start(socket_, environment);
  }

  void restart(const std::string& name) {
    const std::size_t launch =
        std::ranges::find(launches_, name, &Launch::name) - launches_.begin();
    protocols::check(started_ && launch < launches_.size(),
                     "a launcher restarts what it has started");
    running_count_ += running_[launch] ? 0 : 1;
    running_[launch] = true;
    ++restarts_[launch];
    if (socket_ >= 0) send_restart(socket_, launch);
  }

  std::vector<Exit> exits(std::chrono::milliseconds patience) {
    const bool has_losses = socket_ < 0 && running_count_ > 0;
    if (patience.count() > 0 && !has_losses) {
      pollfd ready{socket_, POLLIN, 0};  // If the socket is closed, this only waits.
      poll(&ready, 1, static_cast<int>(std::min<std::int64_t>(patience.count(), INT_MAX)));
    }
    if (socket_ >= 0 && !receive(MSG_DONTWAIT)) loss_ = cause_of_loss(part_from_guard());

    std::vector<Exit> exits = take_reports();
    for (std::size_t launch = 0; socket_ < 0 && running_count_ > 0; ++launch) {
      if (!running_[launch]) continue;
      strike_off(launch);
      exits.push_back({launches_[launch].name, false, loss_});
    }
    return exits;
  }

  std::vector<std::string> running() const {
    std::vector<std::string> names;
    for (std::size_t launch = 0; launch < launches_.size(); ++launch) {
      if (running_[launch]) names.push_back(launches_[launch].name);
    }
    return names;
  }

 private:
  // Returns false at the end of the stream.
  bool receive(int flags) {
    std::array<char, 1024 * sizeof(Report)> buffer;
    while (true) {
      const ssize_t got = recv(socket_, buffer.data(), buffer.size(), flags);
      if (got <= 0) return got < 0 && (errno == EAGAIN || errno == EINTR);
      unread_.append(buffer.data(), got);
      if (static_cast<std::size_t>(got) < buffer.size()) return true;
    }
  }

  std::vector<Exit> take_reports() {
    std::vector<Exit> exits;
    std::size_t taken = 0;
    for (; unread_.size() - taken >= sizeof(Report); taken += sizeof(Report)) {
      Report report;
      std::memcpy(&report, unread_.data() + taken, sizeof report);
      if (report.restarts != restarts_[report.launch]) continue;
      strike_off(report.launch);
      exits.push_back(exit_of(launches_[report.launch], report));
    }
    unread_.erase(0, taken);
    return exits;
  }

  void strike_off(std::size_t launch) {
    running_[launch] = false;
    --running_count_;
  }

  // Returns the guard's wait status, which is lost if this process ignores SIGCHLD.
  std::optional<int> part_from_guard() {
    close(std::exchange(socket_, -1));
    int status = 0;
    while (waitpid(guard_, &status, 0) < 0) {
      if (errno != EINTR) return std::nullopt;
    }
    return status;
  }

  const std::vector<Launch> launches_;
  std::vector<bool> running_;
  std::vector<std::uint32_t> restarts_;
  std::size_t running_count_ = 0;
  bool started_ = false;
  pid_t guard_ = -1;
  int socket_ = -1;  // Closed once the guard and the keeper have gone.
  std::string unread_;
  std::string loss_;
};

Launcher::Launcher(std::vector<Launch> launches)
    : state_(std::make_unique<State>(std::move(launches))) {}

Launcher::~Launcher() = default;

void Launcher::start(const std::vector<std::string>& environment) { state_->start(environment); }

void Launcher::restart(const std::string& name) { state_->restart(name); }

std::vector<Exit> Launcher::exits(std::chrono::milliseconds patience) {
  return state_->exits(patience);
}

std::vector<std::string> Launcher::running() const { return state_->running(); }

}  // namespace tactus::rti
