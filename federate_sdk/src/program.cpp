#include "federate_sdk/src/program.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "federate_sdk/src/values.hpp"

namespace tactus::detail {

using protocols::Ticks;

namespace {

// A step that overflows is an error only if the run gets there, so the program is woken at this
// tick to report it.
constexpr Ticks kLastTick{count(protocols::kEndOfTime) - 1};

constexpr const char* kOverflow = "the time overflows. Choose a coarser [federation] resolution";

}  // namespace

Program::Program(Session& session)
    : session_(session),
      outputs_(session),
      state_{Random(protocols::stream_key(session.welcome().seed, session.welcome().federate, "",
                                          session.welcome().index)),
             {}} {}

Program::~Program() {
  const bool unwinding = std::uncaught_exceptions() > exceptions_at_birth_;
  if (session_.over() || (unwinding && !session_.started())) return;
  try {
    if (!unwinding && !save_) {
      session_.leaves_implicitly = true;
      resign();
      return;
    }
    // The loop is gone, and with it perhaps what the callbacks use.
    if (save_) {
      save_ = [] { return std::string(); };
      restore_ = [](const std::string&) {};
    }
    std::string cause = "it can roll back, so it must go on until an advance returns false";
    if (unwinding) cause = "an exception ended its loop";
    if (unwinding && !raised_.empty()) cause += ", after this error: " + raised_;
    do {
      fail(cause);
    } while (advance(Until::event, {}));
  } catch (...) {  // NOLINT(bugprone-empty-catch): the RTI reports why the run has failed.
  }
}

void Program::raise(const Error& error) const {
  raised_ = error.what();
  throw error;
}

void Program::require_start_up(const char* what) const {
  if (!session_.started()) return;
  raise({ErrorCode::usage, fmt::format("{} only before the first advance", what)});
}

std::uint32_t Program::declare_input(std::string_view name, std::string_view unit) {
  const std::size_t number =
      std::ranges::find(inputs_, name, &protocols::Port::name) - inputs_.begin();
  if (number == inputs_.size()) {
    require_start_up("an input can be declared");
    inputs_.push_back({std::string(name), {}});
    state_.latest.emplace_back();
    last_events_.push_back(kNoEvent);
  }
  declare_unit(inputs_[number], unit);
  return number;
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
  save_ = std::move(save);
  restore_ = std::move(restore);
}

// False once the run is over: nothing that the program does can change its result.
bool Program::may_act() const {
  if (resigning_) raise({ErrorCode::usage, "a federate that has resigned cannot act"});
  if (between_calls_) throw Error(ErrorCode::usage, "save and restore must not act");
  return !session_.over();
}

void Program::publish(std::uint32_t output, std::optional<std::string_view> receiver,
                      ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
  if (!may_act()) return;
  if (session_.started()) return outputs_.publish(output, receiver, value, delay, priority);
  start_up_.emplace_back(
      [=, this, receiver = std::optional<std::string>(receiver), value = Value(value)] {
        outputs_.publish(output, receiver, value, delay, priority);
      });
}

void Program::set(std::uint32_t output, ValueView value) {
  if (!may_act()) return;
  if (session_.started()) return outputs_.set(output, value);
  start_up_.emplace_back([=, this, value = Value(value)] { outputs_.set(output, value); });
}

// Makes sure that a call is running. False if the run is over.
bool Program::start() {
  if (session_.over() || session_.started()) return !session_.over();
  protocols::Declaration declaration;
  declaration.can_roll_back = static_cast<bool>(save_);
  declaration.late_outputs = late_outputs_;
  declaration.inputs = inputs_;
  outputs_.describe(declaration);
  if (!session_.start(declaration, {}, save_ ? this : nullptr)) return false;

  protocols::Engine& engine = session_.engine();
  input_by_engine_number_.resize(engine.directory().start().inputs.size());
  for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
    input_by_engine_number_[engine.directory().input_number(inputs_[input].name)] = input;
  }
  engine.begin_start_up(0);
  for (const auto& act : std::exchange(start_up_, {})) act();
  return true;
}

bool Program::advance(Until until, const std::optional<Time>& time) {
  if (between_calls_) throw Error(ErrorCode::usage, "save and restore must not advance");
  session_.throw_if_failed();
  if (!start()) return false;
  try {
    session_.engine().wish(wish_for(until, time));
  } catch (const protocols::TimeError& error) {
    session_.engine().fail(std::string("it cannot advance: ") + error.what());
  }
  return next_call();
}

protocols::Wish Program::wish_for(Until until, const std::optional<Time>& time) const {
  const protocols::Resolution& resolution = session_.resolution();
  const protocols::Tag now = session_.tag();
  const Ticks step = session_.welcome().step;
  const bool stepped = step != Ticks{0};
  if (until == Until::event && !stepped && !time) return {};

  Ticks target{0};
  if (until == Until::event && stepped) {
    if (now != protocols::kStartUp) target = next_multiple(now.time, step);
    if (target == protocols::kEndOfTime) return {{kLastTick, 0}, false};
  } else {
    target = add(until == Until::delay ? now.time : Ticks{0}, session_.ticks(*time));
  }
  if (target == protocols::kEndOfTime) throw protocols::TimeError(kOverflow);
  if (target < now.time) {
    throw protocols::TimeError(resolution.text(target) + " is in the past");
  }
  if (stepped && count(target) % count(step) != 0) {
    throw protocols::TimeError(fmt::format("{} is not a multiple of its step of {}",
                                           resolution.text(target), resolution.text(step)));
  }
  return {add(now, distance(now.time, target)), until == Until::event && !stepped};
}

bool Program::next_call() {
  events_.clear();
  raised_.clear();
  std::ranges::fill(last_events_, kNoEvent);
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
  if (failure_between_calls_) {
    // It stays, since a rollback of this call would not mend the state.
    session_.engine().fail(*failure_between_calls_);
    return next_call();
  }
  if (session_.tag().time == kLastTick && session_.welcome().step != Ticks{0}) {
    session_.engine().fail(std::string("it cannot take its next step: ") + kOverflow);
    return next_call();
  }
  load_events();
  return true;
}

void Program::load_events() {
  protocols::Engine& engine = session_.engine();
  const protocols::Start& start = engine.directory().start();
  while (const protocols::Event* event = engine.next_event()) {
    last_events_[input_by_engine_number_[event->input]] = events_.size();
    events_.push_back({start.inputs[event->input],
                       to_id(start.kinds[event->sender.kind], event->sender.number),
                       session_.resolution().seconds(event->tag.time),
                       {count(event->tag.time), event->tag.microstep},
                       event->priority,
                       to_view(event->payload())});
  }
  for (std::uint32_t input = 0; input < inputs_.size(); ++input) {
    if (updated(input)) state_.latest[input].emplace(events_[last_events_[input]].value);
  }
}

void Program::resign() {
  if (resigning_ || !may_act() || !start()) return;
  session_.engine().resign();
  resigning_ = true;
  // Others may be waiting, and a program that cannot roll back has no reason to advance again.
  if (!save_) next_call();
}

// A program that fails during start-up may not have come to its names and parameters. Their absence
// would be reported first, and hide the cause.
void Program::excuse_declarations() {
  late_outputs_ = true;
  for (const auto& input : session_.welcome().inputs) declare_input(input.name, {});
  for (const auto& parameter : session_.welcome().parameters) {
    session_.read_parameter(parameter.name);
  }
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
    if (!save_) next_call();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next advance throws it again.
  }
}

protocols::Snapshot Program::save(protocols::ActorIndex) {
  Saved saved{state_, save_()};
  std::size_t bytes = saved.program.size();
  for (const auto& value : state_.latest) bytes += value ? value->data().size() : 0;
  return {saved_.put(std::move(saved)), bytes};
}

void Program::restore(protocols::ActorIndex, protocols::Snapshot snapshot) {
  Saved& saved = saved_[snapshot.handle];
  state_ = std::move(saved.state);
  restore_(saved.program);
  saved_.clear(snapshot.handle);
}

void Program::discard(protocols::ActorIndex, protocols::Snapshot snapshot) {
  saved_.clear(snapshot.handle);
}

}  // namespace tactus::detail
