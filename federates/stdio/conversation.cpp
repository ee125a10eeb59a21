#include "conversation.hpp"

#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <stdexcept>
#include <utility>

namespace tactus::stdio {
namespace {

// It is ignored by default, so a stray one still does no harm.
constexpr int kWakeSignal = SIGURG;

// Enough to empty the largest pipe, and a bound in case a descendant writes without end.
constexpr int kLastReads = 32;

// Half a pipe. A program that answers and never reads is sent no more, lest the pipe fill.
constexpr std::size_t kMostAhead = std::size_t{1} << 15;

constexpr Ending kFailure{1, 0};

Child start_with_signals_set(const std::vector<std::string>& command) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  std::signal(kWakeSignal, [](int) {});
  sigset_t wake;
  sigemptyset(&wake);
  sigaddset(&wake, kWakeSignal);
  pthread_sigmask(SIG_UNBLOCK, &wake, nullptr);
  return start_child(command);
}

}  // namespace

Conversation::Conversation(const std::vector<std::string>& command)
    : name_(command.front()),
      child_(start_with_signals_set(command)),
      lines_(child_.output.get(), STDOUT_FILENO) {
  stop_blocking(child_.input);
  watcher_ = std::thread([this] { await_ending(); });
}

Conversation::~Conversation() {
  stop_watching();
  child_.input.close();
  if (!ends_within(kTimeToExit)) kill(child_.pid, SIGKILL);
  watcher_.join();
  log_the_rest();
  waitpid(child_.pid, nullptr, 0);
}

std::string_view Conversation::ask(std::string_view line) {
  if (out_of_step_) throw OutOfStep(*out_of_step_);
  stop_watching();
  if (sent_ahead_ == 0 && readable_within(child_.output, {})) fill();
  const bool ahead = std::exchange(has_asked_, true) && (sent_ahead_ != 0 || lines_.has_answer());
  if (sent_ahead_ >= kMostAhead) line = {};
  const bool heard = send(line);
  if (heard && ahead) check_answer_ahead(line.size());
  if (!heard) {
    // Its answer may be on the way all the same, but is not worth a long wait.
    ends_within(kTimeToExit);
    stop_blocking(child_.output);
  }
  do {
    if (const auto answer = lines_.take_answer()) return *answer;
    if (heard) await_output(line);
  } while (fill());

  lines_.end_last_line();
  if (const auto answer = lines_.take_answer()) return *answer;
  lose(heard ? "closed its output" : "closed its input");
}

void Conversation::watch() {
  if (out_of_step_) return;
  const std::lock_guard lock(mutex_);
  watching_ = true;
  if (ending_ && !has_left() && !has_answered_ahead()) die_too();
}

void Conversation::allow_leaving(bool allowed) {
  const std::lock_guard lock(mutex_);
  may_leave_ = allowed;
}

void Conversation::advise(std::string advice) {
  const std::lock_guard lock(mutex_);
  advice_ = std::move(advice);
}

void Conversation::insist_on_staying(std::string advice) {
  const std::lock_guard lock(mutex_);
  may_leave_ = false;
  must_stay_ = true;
  advice_ = std::move(advice);
}

Ending Conversation::finish(std::string_view line) {
  if (out_of_step_) return {};  // That was reported with its tag, which lay past the stop.
  stop_watching();
  await_reading();
  if (readable_within(child_.output, {})) fill();
  const bool ahead = lines_.has_answer() && !ends_within({});
  send(line);
  child_.input.close();
  do {
    lines_.log_lines();
  } while (!ends_within({}) && fill());

  std::unique_lock lock(mutex_);
  ended_.wait(lock, [&] { return ending_.has_value(); });
  log_the_rest();
  if (!ahead) return *ending_;
  dprintf(STDERR_FILENO,
          "the program \"%s\" wrote more answers than it got requests. If it answered one request "
          "with two lines, every later answer was applied a step late\n",
          name_.c_str());
  return kFailure;
}

void Conversation::stop_watching() {
  const std::lock_guard lock(mutex_);
  watching_ = false;
}

// Returns whether the whole line went. A program may write before it has read all of a long line,
// so its output is read in the meantime.
bool Conversation::send(std::string_view line) {
  int output = child_.output.get();
  while (true) {
    const ssize_t written = write(child_.input.get(), line.data(), line.size());
    if (written < 0 && errno != EAGAIN && errno != EINTR) return false;
    if (written > 0) line.remove_prefix(written);
    if (line.empty()) return true;
    if (ends_within({})) return false;

    // The timeout covers a death just before the call, while a descendant holds both pipes.
    std::array<pollfd, 2> ready{{{child_.input.get(), POLLOUT, 0}, {output, POLLIN, 0}}};
    poll(ready.data(), ready.size(), kTimeToExit.count());
    if (ready[1].revents != 0) {
      if (!fill()) output = -1;
      lines_.has_answer();
    }
  }
}

bool Conversation::fill() {
  try {
    return lines_.fill();
  } catch (const std::length_error& error) {
    die(error.what(), kFailure);
  }
}

// The watcher's thread. It leaves the child unreaped, so that the id stays safe to signal.
void Conversation::await_ending() {
  siginfo_t info{};
  TEMP_FAILURE_RETRY(waitid(P_PID, child_.pid, &info, WEXITED | WNOWAIT));

  // A descendant may keep the pipe open, so no end of file need come. From now on a read does not
  // block, and the signal restarts one that is blocked already.
  const std::lock_guard lock(mutex_);
  stop_blocking(child_.output);
  ending_ = info.si_code == CLD_EXITED ? Ending{info.si_status, 0} : Ending{0, info.si_status};
  if (!watching_) {
    pthread_kill(owner_, kWakeSignal);
  } else if (!has_left() && !has_answered_ahead()) {
    die_too();
  }
  ended_.notify_all();
}

bool Conversation::ends_within(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  const auto has_ended = [&] { return ending_.has_value(); };
  return patience.count() == 0 ? has_ended() : ended_.wait_for(lock, patience, has_ended);
}

bool Conversation::has_left() const {
  return may_leave_ && ending_->signal == 0 && ending_->status == 0;
}

// A program that needs no input may write all its answers, "done" among them, and exit. Whether its
// run fails must not depend on how soon the exit is noticed.
bool Conversation::has_answered_ahead() {
  if (ending_->signal != 0 || ending_->status != 0) return false;
  for (int reads = 0; !lines_.has_answer(); ++reads) {
    if (reads == kLastReads || !fill()) {
      lines_.end_last_line();
      return lines_.has_answer();
    }
  }
  return true;
}

void Conversation::lose(const char* deed) {
  if (ends_within(kTimeToExit)) {
    if (has_left()) throw ProgramLeft();
    die_too();
  }
  log_the_rest();
  die(std::string(deed) + " before the run ended", kFailure);
}

void Conversation::die_too() {
  log_the_rest();
  const bool meant_well = ending_->signal == 0 && ending_->status == 0;
  die(ending_->text() + " before the run ended" + (meant_well ? "; " + advice_ : ""),
      meant_well && must_stay_ ? kFailure : *ending_);
}

void Conversation::die(const std::string& cause, Ending ending) {
  dprintf(STDERR_FILENO, "the program \"%s\" %s\n", name_.c_str(), cause.c_str());
  end_like(ending);
}

void Conversation::log_the_rest() {
  stop_blocking(child_.output);
  for (int reads = 0; reads < kLastReads && fill(); ++reads) lines_.log_lines();
  lines_.end_last_line();
  lines_.log_lines();
}

}  // namespace tactus::stdio
