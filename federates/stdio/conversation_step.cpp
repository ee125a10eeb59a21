// The part of a conversation that notices a missing or a spare answer.
#include <algorithm>
#include <csignal>
#include <cstdio>

#include "conversation.hpp"
#include "json.hpp"
#include "silence.hpp"
#include "waiting.hpp"

namespace tactus::stdio {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// `"step"`, from the line that asks for one.
std::string op_of(std::string_view request) {
  const std::size_t start = std::min(request.find(':') + 1, request.size());
  return std::string(request.substr(start, request.find_first_of(",}\n", start) - start));
}

}  // namespace

// Returns once a read will. No length of silence is a fault: only a wait that nothing can end.
void Conversation::await_output(std::string_view request) {
  std::string stuck_at;
  std::chrono::milliseconds waited{0};
  for (auto patience = 50ms; !readable_within(child_.output, patience) && !ends_within({});) {
    const Waiting waiting = look_at(child_);
    if (waiting.for_nothing_else && waiting.wake_counts == stuck_at &&
        !readable_within(child_.output, {})) {
      explain_silence(request);
    }
    stuck_at = waiting.for_nothing_else ? waiting.wake_counts : "";
    waited += patience;
    patience = std::clamp(waited / 4, 50ms, 1000ms);
    if (waited < 10s || !waiting.for_input || std::exchange(has_noted_silence_, true)) continue;
    dprintf(STDERR_FILENO,
            "the program \"%s\" reads on, and its answer to %s has not come after 10 s. The run "
            "waits, since another of its threads may be at work. If none is, end the answer with a "
            "newline and flush it\n",
            name_.c_str(), op_of(request).c_str());
  }
}

// The end of its input makes most programs exit, and write what they have held back.
void Conversation::explain_silence(std::string_view request) {
  Traces traces{std::string(lines_.unended()), lines_.last_logged(), last_error_line(), {}};
  child_.input.close();
  const auto deadline = Clock::now() + kTimeToExit;
  while (!lines_.has_answer() && Clock::now() < deadline) {
    if (readable_within(child_.output, 10ms) && !fill()) break;
  }
  if (traces.unended.empty()) lines_.end_last_line();
  const bool is_new = lines_.has_answer();
  const std::string_view late = is_new ? *lines_.take_answer() : "";
  if (late != traces.unended) traces.late_answer = late;
  give_up("its program waits for more input, but has not answered " + op_of(request) + ". " +
          explain(traces));
}

// A program that needs no input may write its answers ahead. One that reads a request which it has
// answered already has given two to an earlier one, and all the rest would come a step late.
void Conversation::check_answer_ahead(std::size_t request_size) {
  const bool is_first = sent_ahead_ == 0;
  sent_ahead_ += request_size;
  const auto has_read_on = [&] { return unread_bytes(child_.input) < sent_ahead_; };
  if (is_first) {
    first_ahead_ = excerpt(lines_.unended().substr(0, lines_.unended().find('\n')));
    const auto deadline = Clock::now() + kTimeToExit;
    while (!has_read_on() && !ends_within(1ms) && Clock::now() < deadline) continue;
  }
  if (!has_read_on()) return;
  give_up(
      "its program wrote more answers than it got requests. Give exactly one to each, and start no "
      "other line of standard output with '{'. The spare line was: " +
      first_ahead_);
}

// A program that is a step behind is still at work on the last request, so its spare answer shows
// only once it reads again.
void Conversation::await_reading() {
  const auto deadline = Clock::now() + kTimeToExit;
  while (sent_ahead_ == 0 && !readable_within(child_.output, {}) && Clock::now() < deadline) {
    const Waiting waiting = look_at(child_);
    if (waiting.for_input || !waiting.known || ends_within(1ms)) return;
  }
}

void Conversation::give_up(std::string cause) {
  out_of_step_ = std::move(cause);
  child_.input.close();
  if (!ends_within(kTimeToExit)) kill(child_.pid, SIGKILL);
  throw OutOfStep(*out_of_step_);
}

}  // namespace tactus::stdio
