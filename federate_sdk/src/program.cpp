#include "federate_sdk/src/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tactus::detail {

Program::Program(Session& session)
    : Archiver(session),
      session_(session),
      inputs_(session),
      outputs_(session),
      state_{Random(protocols::stream_key(session.welcome().seed, session.welcome().federate, "",
                                          session.welcome().index)),
             WakeUps(session), Iteration(session.welcome())} {}

Program::~Program() {
  const bool unwinding = std::uncaught_exceptions() > exceptions_at_birth_;
  if (session_.over() || (unwinding && !session_.started())) return;
  try {
    // The loop is gone, and with it perhaps what the callbacks use.
    session_.loop_is_gone = true;
    if (!start()) return;
    auto cause = objection_to_leaving(store_ == nullptr && session_.engine().has_actions());
    if (!cause && store_ == nullptr) {
      session_.leaves_implicitly = true;
      Program::resign();
      return;
    }
    if (texts_) texts_->disarm();
    if (!cause) cause = "it can roll back, so it must go on until an advance returns false";
    do {
      Program::fail(*cause);
    } while (Program::advance(Until::event, {}));
  } catch (...) {  // NOLINT(bugprone-empty-catch): the RTI reports why the run has failed.
  }
}

std::optional<std::string> Program::objection_to_leaving(bool has_actions) const {
  if (std::uncaught_exceptions() > exceptions_at_birth_) {
    return "an exception ended its loop" +
           (raised_.empty() ? "" : ", after this error: " + raised_);
  }
  if (!has_actions) return std::nullopt;
  return "it left its loop with on_commit actions to come. Call resign() first";
}

void Program::raise(const Error& error) const {
  raised_ = error.what();
  throw error;
}

protocols::Tag Program::tag() const {
  const protocols::Tag tag = session_.tag();
  if (session_.started() || !is_start_up(tag)) return tag;
  return std::max(tag, start_up_at(session_.welcome().start_time));
}

void Program::require_start_up(const char* what) const {
  if (!session_.started()) return;
  raise({ErrorCode::usage, fmt::format("{} only before the first advance", what)});
}

std::uint32_t Program::declare_input(std::string_view name, std::string_view unit) {
  if (!inputs_.declared(name)) require_start_up("an input can be declared");
  return inputs_.declare(name, unit);
}

std::uint32_t Program::declare_output(std::string_view name, std::string_view unit, bool topic) {
  if (!late_outputs_ && !outputs_.declared(name, topic)) {
    require_start_up("an output or attribute can be declared");
  }
  return outputs_.declare(name, unit, topic);
}

void Program::allow_late_outputs() {
  require_start_up("late outputs can be allowed");
  late_outputs_ = true;
}

void Program::enable_rollback(std::function<std::string()> save,
                              std::function<void(const std::string&)> restore) {
  require_start_up("rollback can be enabled");
  if (!save || !restore) throw Error(ErrorCode::usage, "rollback needs both save and restore");
  enable_rollback(texts_.emplace(std::move(save), std::move(restore)));
}

void Program::enable_rollback(protocols::StateStore& store) { store_ = &store; }

// False once the run is over: nothing that the program does can change its result.
bool Program::may_act() const {
  if (resigning_) raise({ErrorCode::usage, "a federate that has resigned cannot act"});
  if (between_calls_)
    throw Error(ErrorCode::usage, "save, restore and on_commit actions must not act");
  return !session_.over();
}

void Program::publish(std::uint32_t output, std::optional<std::string_view> receiver,
                      ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
  if (!may_act()) return;
  if (session_.started()) return send(output, receiver, value, delay, priority);
  start_up_.emplace_back(
      [=, this, receiver = std::optional<std::string>(receiver), value = Value(value)] {
        send(output, receiver, value, delay, priority);
      });
}

void Program::send(std::uint32_t output, std::optional<std::string_view> receiver, ValueView value,
                   const std::optional<Time>& delay, std::int32_t priority) {
  if (state_.iteration.admit(outputs_.name(output), receiver, value)) {
    outputs_.publish(output, receiver, value, delay, priority);
  } else {
    outputs_.mirror(output, value);
  }
}

void Program::set(std::uint32_t output, ValueView value) {
  if (!may_act()) return;
  if (session_.started()) return outputs_.set(output, value);
  start_up_.emplace_back([=, this, value = Value(value)] { outputs_.set(output, value); });
}

void Program::on_commit(std::function<void()> action, std::size_t bytes) {
  if (!action) raise({ErrorCode::usage, "on_commit needs an action"});
  if (!may_act()) return;
  if (session_.started()) return session_.engine().on_commit(std::move(action), bytes);
  start_up_.emplace_back(
      [this, bytes, action = std::move(action)] { session_.engine().on_commit(action, bytes); });
}

// Makes sure that a call is running. False if the run is over.
bool Program::start() {
  if (session_.over() || session_.started()) return !session_.over();
  protocols::Declaration declaration;
  declaration.can_roll_back = store_ != nullptr;
  declaration.late_outputs = late_outputs_;
  inputs_.describe(declaration);
  outputs_.describe(declaration);
  offer_checkpoints();
  if (!session_.start(declaration, {}, store_ != nullptr ? this : nullptr)) return false;

  inputs_.connect();
  session_.engine().begin_start_up(0);
  state_.iteration.begin_call(session_.tag(), {});
  for (const auto& act : std::exchange(start_up_, {})) act();
  return true;
}

bool Program::advance(Until until, const std::optional<Time>& time) {
  if (between_calls_)
    throw Error(ErrorCode::usage, "save, restore and on_commit actions must not advance");
  session_.throw_if_failed();
  if (!start()) return false;
  try {
    session_.engine().wish(state_.wake_ups.wish(until, time));
  } catch (const protocols::TimeError& error) {
    session_.engine().fail(std::string("it cannot advance: ") + error.what());
  }
  return next_call();
}

bool Program::next_call() {
  inputs_.clear();
  raised_.clear();
  session_.engine().finish();
  bool running = false;
  between_calls_ = true;
  try {
    running = session_.next_call();
  } catch (...) {
    between_calls_ = false;
    session_.abandon({ErrorCode::run_failed, "saving or restoring the state has failed"});
    throw;
  }
  between_calls_ = false;
  if (!running) return false;

  resigning_ = false;
  prepare_call();
  return !session_.engine().halted() || next_call();
}

// The program does not see a call that fails here.
void Program::prepare_call() {
  protocols::Engine& engine = session_.engine();
  // It stays, since a rollback of this call would not mend the state.
  if (failure_between_calls_) return engine.fail(*failure_between_calls_);
  if (auto cause = state_.wake_ups.overflow()) return engine.fail(std::move(*cause));
  inputs_.load();
  if (auto cause = state_.iteration.begin_call(session_.tag(), inputs_.events())) {
    engine.fail(std::move(*cause));
  }
}

void Program::resign() {
  if (resigning_ || !may_act() || !start()) return;
  session_.engine().resign();
  resigning_ = true;
  // Others may be waiting, and a program that cannot roll back has no reason to advance again.
  if (store_ == nullptr) next_call();
}

// A program that fails during start-up may not have come to its names and parameters. Their absence
// would be reported first, and hide the cause.
void Program::excuse_declarations() {
  late_outputs_ = true;
  for (const auto& input : session_.welcome().inputs) declare_input(input.name, {});
  session_.parameters().read_all();
  session_.options().read_all();
}

void Program::fail(const std::string& message) {
  if (between_calls_) {
    failure_between_calls_ = failure_between_calls_.value_or(message);
    return;
  }
  try {
    if (!session_.started()) excuse_declarations();
    if (!start()) return;
    session_.engine().fail(message);
    if (store_ == nullptr) next_call();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next advance throws it again.
  }
}

protocols::Snapshot Program::save(protocols::ActorIndex actor) {
  Saved saved{state_, inputs_.state(), store_->save(actor)};
  const std::size_t bytes = saved.program.bytes + inputs_.state_bytes() + state_.iteration.bytes();
  return {saved_.put(std::move(saved)), bytes};
}

void Program::restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  Saved& saved = saved_[snapshot.handle];
  state_ = std::move(saved.state);
  inputs_.restore(std::move(saved.inputs));
  store_->restore(actor, saved.program);
  saved_.clear(snapshot.handle);
}

void Program::discard(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  store_->discard(actor, saved_[snapshot.handle].program);
  saved_.clear(snapshot.handle);
}

}  // namespace tactus::detail
