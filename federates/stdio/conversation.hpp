// Exchanges lines with a program, and ends this process if the program leaves too early.
#pragma once

#include <pthread.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "child.hpp"
#include "line_reader.hpp"

namespace tactus::stdio {

// How long a program may take from closing a stream to exiting.
inline constexpr std::chrono::milliseconds kTimeToExit{500};

// A program that may leave has exited with status 0, and has not answered.
class ProgramLeft : public std::runtime_error {
 public:
  ProgramLeft() : std::runtime_error("the program has left") {}
};

// The program's answers do not keep step with its requests, and never will. The text says why.
class OutOfStep : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A program's early death must fail the run at once and under its true cause. So it is not reported
// through the SDK: this process says why on standard error and ends in the same way, for the
// launcher to see. A second thread does that while the first is blocked in an advance.
//
// Use it from the thread that made it. It ignores SIGPIPE and handles SIGURG for the whole process.
class Conversation {
 public:
  // Throws CannotExecute. The program's other lines go to standard output.
  explicit Conversation(const std::vector<std::string>& command);
  Conversation(const Conversation&) = delete;
  Conversation& operator=(const Conversation&) = delete;
  // If the program still runs, closes its input and soon after kills it.
  ~Conversation();

  // Sends a line, with its newline, and returns the answer, which lasts until the next call.
  // It waits as long as the program may be working. Once it has thrown OutOfStep, the program is
  // ended, and every later call throws the same.
  std::string_view ask(std::string_view line);

  // Says that the program is still needed: from now to the next line, its death ends this process.
  // Until this call it is free to exit, since the answer may have been its last.
  void watch();

  // Whether an exit with status 0 is no death. It then shows only as ProgramLeft, which is thrown
  // by the first `ask` that gets no answer, so that it has the same place in every run.
  void allow_leaving(bool allowed);

  // Replaces the advice that is given to a program which exits with status 0 too early.
  void advise(std::string advice);

  // Says that the program has requests coming even after it has resigned. An early exit with status
  // 0 then ends this process with status 1, since nothing else would show the loss.
  void insist_on_staying(std::string advice);

  // Sends the last line if the program still listens, logs all its output and waits for its end.
  Ending finish(std::string_view line);

 private:
  void stop_watching();
  bool send(std::string_view line);
  bool fill();
  void await_output(std::string_view request);
  void await_reading();
  void check_answer_ahead(std::size_t request_size);
  [[noreturn]] void explain_silence(std::string_view request);
  [[noreturn]] void give_up(std::string cause);
  void await_ending();
  bool ends_within(std::chrono::milliseconds patience);
  bool has_left() const;
  bool has_answered_ahead();
  [[noreturn]] void lose(const char* deed);
  [[noreturn]] void die_too();
  [[noreturn]] void die(const std::string& cause, Ending ending);
  void log_the_rest();

  const std::string name_;
  const pthread_t owner_ = pthread_self();
  Child child_;
  LineReader lines_;  // The watcher's while `watching_`, and otherwise the owner's.
  std::optional<std::string> out_of_step_;
  std::size_t sent_ahead_ = 0;  // Bytes of requests, from the first that found its answer waiting.
  std::string first_ahead_;     // That answer.
  bool has_asked_ = false;
  bool has_noted_silence_ = false;

  std::mutex mutex_;  // Guards what follows.
  std::condition_variable ended_;
  std::optional<Ending> ending_;
  bool watching_ = false;
  bool may_leave_ = false;
  bool must_stay_ = false;
  std::string advice_ = "answer with \"done\": true to leave early";
  std::thread watcher_;
};

}  // namespace tactus::stdio
