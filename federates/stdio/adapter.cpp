#include "adapter.hpp"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "json.hpp"

namespace tactus::stdio {
namespace {

constexpr std::int64_t kStateVersion = 1;

// And the space after it.
std::int64_t take_number(std::string_view& text) {
  std::int64_t number = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  text.remove_prefix(std::min<std::size_t>(end - text.data() + 1, text.size()));
  return number;
}

bool is_before(Tag a, Tag b) {
  return std::tie(a.ticks, a.microstep) < std::tie(b.ticks, b.microstep);
}

bool is_the_programs_fault(const Error& error) {
  return error.code() == ErrorCode::usage || error.code() == ErrorCode::time ||
         error.code() == ErrorCode::type;
}

void write_to_log(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

}  // namespace

Ending Adapter::run() {
  program_.allow_leaving(federate_.is_optional());
  const NamedValues initial = initial_values();
  const NamedValues none;
  append_start(request_, federate_, initial);
  call(Op::start);
  while (advance()) {
    append_step(request_, federate_, std::exchange(state_.has_stepped, true) ? none : initial);
    call(Op::step);
  }
  append_stop(request_, federate_);
  return program_.finish(request_);
}

NamedValues Adapter::initial_values() {
  NamedValues values;
  for (const std::string& name : federate_.accept_all_inputs()) {
    const Input<Value> input = federate_.input<Value>(name);
    if (input.has_value()) values.emplace(name, input.value());
  }
  return values;
}

// A wrong answer is a model's error like any other: it has a tag, and may lie past the stop or be
// rolled back.
void Adapter::call(Op op) {
  std::string_view line;
  try {
    line = ask();
    const Answer answer = read_answer(op, line);
    if (op == Op::start) take_start(answer);
    apply(answer);
  } catch (const ProgramLeft&) {
    leave(op);
  } catch (const OutOfStep& error) {
    fail(error.what());
  } catch (const BadAnswer& error) {
    fail(complaint(op, line, error.what()));
  } catch (const Error& error) {
    if (!is_the_programs_fault(error)) throw;
    fail(complaint(op, line, error.what()));
  }
  watch_if_needed();
}

void Adapter::leave(Op op) {
  request_.clear();
  if (op == Op::start) names_.declare({});
  has_left_ = true;
  federate_.resign();
}

void Adapter::take_start(const Answer& answer) {
  names_.declare(answer.declare);
  if (!answer.rollback) return;
  can_roll_back_ = true;
  program_.allow_leaving(false);  // No rollback could undo an exit.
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
  apply_promises(answer);
  if (answer.replaces_next) state_.next.reset();
  if (answer.next) state_.next = wake_up_at(*answer.next);
  defer_effects(answer);

  if (answer.error) {
    fail(answer.error->empty() ? "the program reported an error" : *answer.error);
  } else if (answer.done) {
    has_left_ = true;
    federate_.resign();
  }
}

void Adapter::apply_promises(const Answer& answer) {
  if (answer.lookahead) federate_.set_lookahead(time_of(*answer.lookahead));
  if (answer.promise) federate_.promise(time_of(*answer.promise));
  if (answer.promise_unless_input) {
    federate_.promise(time_of(*answer.promise_unless_input), Promise::conditional);
  }
  for (const auto& [receiver, time] : answer.appoint) federate_.appoint(receiver, time_of(time));
}

void Adapter::defer_effects(const Answer& answer) {
  if (!answer.log.empty()) {
    std::string text;
    for (const std::string& line : answer.log) text.append(line).push_back('\n');
    const std::size_t bytes = text.capacity();
    federate_.on_commit([text = std::move(text)] { write_to_log(text); }, bytes);
  }
  if (answer.on_commit.empty()) return;
  if (!std::exchange(awaits_commits_, true)) {
    program_.insist_on_staying(R"(a program that uses "on_commit" must wait for "stop")");
  }
  std::string request;
  append_commit(request, federate_, answer.on_commit);
  const std::size_t bytes = request.capacity();
  federate_.on_commit([this, request = std::move(request)] { commit(request); }, bytes);
}

// The step is long past and there may be no other, so a fault here cannot be given a tag. It ends
// this process instead.
void Adapter::commit(const std::string& request) {
  const std::string_view line = program_.ask(request);
  try {
    const Answer answer = read_answer(Op::commit, line);
    if (answer.error) throw std::runtime_error("the program cannot commit: " + *answer.error);
  } catch (const BadAnswer& error) {
    throw std::runtime_error(complaint(Op::commit, line, error.what()));
  }
  watch_if_needed();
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
  return {ticks, std::max(federate_.phase(), ticks == now.ticks ? now.microstep + 1 : 0)};
}

bool Adapter::advance() {
  std::optional<Time> limit;
  if (state_.next) limit = Time::from_ticks(state_.next->ticks);
  if (!federate_.advance_to_next_event(limit)) return false;
  if (state_.next && !is_before(federate_.tag(), *state_.next)) state_.next.reset();
  return true;
}

// A saved state is five numbers, each followed by a space, and then the program's text. Runs store
// it in their checkpoints, so the first is a version.
std::string Adapter::save() {
  append_save(request_);
  const Tag next = state_.next.value_or(Tag{});
  std::string saved;
  for (const std::int64_t number :
       std::initializer_list<std::int64_t>{kStateVersion, state_.has_stepped,
                                           state_.next.has_value(), next.ticks, next.microstep}) {
    saved.append(std::to_string(number)).push_back(' ');
  }
  saved += call_within_advance(Op::save);
  program_.watch();
  return saved;
}

void Adapter::restore(std::string_view state) {
  if (take_number(state) != kStateVersion) return fail("its state is of a later release of Tactus");
  state_.has_stepped = take_number(state) != 0;
  const bool has_next = take_number(state) != 0;
  const Tag next{take_number(state), static_cast<std::int32_t>(take_number(state))};
  state_.next = has_next ? std::optional(next) : std::nullopt;
  if (state.empty()) return;  // The save has failed, and no rollback undoes that failure.
  append_restore(request_, state);
  call_within_advance(Op::restore);
  program_.watch();
}

// Returns the answer's state, if it has one.
std::string_view Adapter::call_within_advance(Op op) {
  std::string_view line;
  try {
    line = ask();
    const Answer answer = read_answer(op, line);
    if (!answer.error) return answer.state;
    fail("the program cannot " + std::string(name_of(op)) + " its state: " + *answer.error);
  } catch (const OutOfStep& error) {
    fail(error.what());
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

void Adapter::watch_if_needed() {
  if (can_roll_back_ || !has_left_) program_.watch();
}

}  // namespace tactus::stdio
