#include "rti/launch/jobs.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "rti/launch/cause.hpp"

namespace tactus::rti {
namespace {

constexpr int kPatienceMilliseconds = 100;

struct Running {
  std::size_t job;
  pid_t process;
  int pipe;
  std::string text{};
};

[[noreturn]] void work_and_exit(const Jobs& jobs, std::size_t job, int pipe, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
  const std::string text = jobs.work(job);
  for (std::string_view rest = text; !rest.empty();) {
    const ssize_t written = write(pipe, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) _exit(1);
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  _exit(0);
}

bool start(const Jobs& jobs, std::size_t job, std::vector<Running>& running) {
  std::array<int, 2> ends{-1, -1};
  const pid_t parent = getpid();
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int error = errno;
  if (child == 0) {
    close(ends[0]);
    for (const Running& other : running) close(other.pipe);
    work_and_exit(jobs, job, ends[1], parent);
  }
  close(ends[1]);
  if (child > 0) {
    running.push_back({job, child, ends[0]});
    return true;
  }
  close(ends[0]);
  return jobs.done(job, "", std::string("could not be started: ") + std::strerror(error));
}

// True once the job is over.
bool take_from(const Jobs& jobs, Running& running, bool& goes_on) {
  std::array<char, 4096> buffer{};
  const ssize_t size = read(running.pipe, buffer.data(), buffer.size());
  if (size > 0) running.text.append(buffer.data(), size);
  if (size > 0 || (size < 0 && errno == EINTR)) return false;
  close(running.pipe);
  int status = 0;
  while (waitpid(running.process, &status, 0) < 0 && errno == EINTR) {
  }
  goes_on &= jobs.done(running.job, status == 0 ? running.text : "",
                       status == 0 ? "" : cause_of_end(status));
  return true;
}

}  // namespace

void run_jobs(const Jobs& jobs) {
  std::signal(SIGCHLD, SIG_DFL);
  std::vector<Running> running;
  bool passed_on = false;
  bool goes_on = true;
  for (std::size_t next = 0;;) {
    goes_on = goes_on && next < jobs.count && jobs.interruption() == 0;
    if (!goes_on && running.empty()) return;
    if (goes_on && running.size() < jobs.at_once) {
      goes_on = start(jobs, next++, running);
      continue;
    }
    if (jobs.interruption() != 0 && !std::exchange(passed_on, true)) {
      for (const Running& each : running) kill(each.process, jobs.interruption());
    }
    std::vector<pollfd> pipes;
    pipes.reserve(running.size());
    for (const Running& each : running) pipes.push_back({each.pipe, POLLIN, 0});
    poll(pipes.data(), pipes.size(), kPatienceMilliseconds);
    for (std::size_t index = pipes.size(); index-- > 0;) {
      if (pipes[index].revents != 0 && take_from(jobs, running[index], goes_on))
        running.erase(running.begin() + index);
    }
  }
}

}  // namespace tactus::rti
