#include "adapter.hpp"

#include <tuple>
#include <type_traits>

#include "json_reader.hpp"
#include "requests.hpp"
#include "utf8.hpp"

namespace tactus::stdio {
namespace {

bool is_before(Tag a, Tag b) {
  return std::tie(a.ticks, a.microstep) < std::tie(b.ticks, b.microstep);
}

bool is_the_programs_fault(const Error& error) {
  return error.code() == ErrorCode::usage || error.code() == ErrorCode::time ||
         error.code() == ErrorCode::type;
}

std::string complaint(Op op, std::string_view line, const char* cause) {
  return "the answer to \"" + std::string(name_of(op)) + "\" is wrong: " + cause +
         ". The line was: " + excerpt(line);
}

}  // namespace

Ending Adapter::run() {
  append_start(request_, federate_);
  call(Op::start);
  while (advance()) {
    append_step(request_, federate_);
    call(Op::step);
  }
  append_stop(request_, federate_);
  return program_.finish(request_);
}

// A wrong answer is a model's error like any other: it has a tag, and may lie past the stop or be
// rolled back.
void Adapter::call(Op op) {
  const std::string_view line = ask();
  try {
    const Answer answer = read_answer(op, line);
    if (op == Op::start) take_start(answer);
    apply(answer);
  } catch (const BadAnswer& error) {
    fail(complaint(op, line, error.what()));
  } catch (const Error& error) {
    if (!is_the_programs_fault(error)) throw;
    fail(complaint(op, line, error.what()));
  }
  if (can_roll_back_ || !has_left_) program_.watch();
}

void Adapter::take_start(const Answer& answer) {
  names_.declare(answer.declare);
  if (!answer.rollback) return;
  can_roll_back_ = true;
  program_.advise("a program that can roll back must wait for \"stop\"");
  federate_.enable_rollback([this] { return save(); },
                            [this](const std::string& saved) { restore(saved); });
}

void Adapter::apply(const Answer& answer) {
  for (const Publication& publication : answer.publish) {
    const Output<Value>& topic = names_.topic(publication.topic);
    std::optional<Time> delay;
    if (publication.delay) delay = time_of(*publication.delay);
    if (publication.to) {
      topic.publish_to(*publication.to, publication.value, delay, publication.priority);
    } else {
      topic.publish(publication.value, delay, publication.priority);
    }
  }
  for (const auto& [name, value] : answer.set) names_.attribute(name).set(value);
  if (answer.replaces_next) next_.reset();
  if (answer.next) next_ = wake_up_at(*answer.next);

  if (answer.error) {
    fail(answer.error->empty() ? "the program reported an error" : *answer.error);
  } else if (answer.done) {
    has_left_ = true;
    federate_.resign();
  }
}

void Adapter::fail(const std::string& message) {
  has_left_ = true;
  federate_.fail(message);
}

Time Adapter::time_of(const WrittenTime& written) const {
  if (const double* seconds = std::get_if<double>(&written)) return *seconds;
  return federate_.parse_time(std::get<std::string>(written));
}

Tag Adapter::wake_up_at(const WrittenTime& written) const {
  // Late in a run a double is coarser than a tick, and the time that we sent may come back changed.
  const Tag now = federate_.tag();
  const double* seconds = std::get_if<double>(&written);
  const bool is_now = seconds != nullptr && *seconds == federate_.now();
  const std::int64_t ticks = is_now ? now.ticks : federate_.to_ticks(time_of(written));
  return {ticks, ticks == now.ticks ? now.microstep + 1 : 0};
}

bool Adapter::advance() {
  std::optional<Time> limit;
  if (next_) limit = Time::from_ticks(next_->ticks);
  if (!federate_.advance_to_next_event(limit)) return false;
  if (next_ && !is_before(federate_.tag(), *next_)) next_.reset();
  return true;
}

// A saved state is the bytes of `next_`, then the program's text.
std::string Adapter::save() {
  static_assert(std::is_trivially_copyable_v<decltype(next_)>);
  append_save(request_);
  std::string saved(reinterpret_cast<const char*>(&next_), sizeof next_);
  saved += call_within_advance(Op::save);
  program_.watch();
  return saved;
}

void Adapter::restore(std::string_view saved) {
  saved.copy(reinterpret_cast<char*>(&next_), sizeof next_);
  const std::string_view state = saved.substr(sizeof next_);
  if (state.empty()) return;  // The save has failed, and no rollback undoes that failure.
  append_restore(request_, state);
  call_within_advance(Op::restore);
  program_.watch();
}

// Returns the answer's state, if it has one.
std::string_view Adapter::call_within_advance(Op op) {
  const std::string_view line = ask();
  try {
    const Answer answer = read_answer(op, line);
    if (!answer.error) return answer.state;
    fail("the program cannot " + std::string(name_of(op)) + " its state: " + *answer.error);
  } catch (const BadAnswer& error) {
    fail(complaint(op, line, error.what()));
  }
  return {};
}

std::string_view Adapter::ask() {
  const std::string_view line = program_.ask(request_);
  request_.clear();
  return line;
}

}  // namespace tactus::stdio
