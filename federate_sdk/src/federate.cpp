#include "tactus/federate.hpp"

#include "federate_sdk/src/fork/forked_program.hpp"
#include "federate_sdk/src/program.hpp"

namespace tactus {

namespace detail {

const Value* Port::latest() const {
  const auto& value = program->inputs().latest(number);
  return value ? &*value : nullptr;
}

bool Port::updated() const { return program->inputs().updated(number); }

void Port::unreadable(const Error& error) const {
  program->raise(
      {error.code(), "input \"" + program->inputs().name(number) + "\": " + error.what()});
}

void Port::publish(std::optional<std::string_view> receiver, ValueView value,
                   const std::optional<Time>& delay, std::int32_t priority) const {
  program->publish(number, receiver, value, delay, priority);
}

void Port::set(ValueView value) const { program->set(number, value); }

}  // namespace detail

using detail::Until;

Federate Federate::join(const JoinOptions& options) { return Federate(options); }

Federate::Federate(const JoinOptions& options)
    : Member(options),
      program_(session().welcome().forks ? std::make_unique<detail::ForkedProgram>(session())
                                         : std::make_unique<detail::Program>(session())) {}
Federate::Federate(Federate&&) noexcept = default;
Federate::~Federate() = default;

detail::Port Federate::declare_input(std::string_view name, std::string_view unit) {
  return {program_.get(), program_->declare_input(name, unit)};
}

detail::Port Federate::declare_output(std::string_view name, std::string_view unit, bool topic) {
  return {program_.get(), program_->declare_output(name, unit, topic)};
}

std::vector<std::string> Federate::accept_all_inputs() {
  std::vector<std::string> names;
  for (const auto& input : session().welcome().inputs)
    declare_input(names.emplace_back(input.name), {});
  return names;
}

void Federate::allow_late_outputs() { program_->allow_late_outputs(); }

bool Federate::is_optional() const { return session().welcome().optional; }
bool Federate::iterates() const { return program_->iterates(); }
std::int32_t Federate::phase() const { return session().welcome().phase; }

void Federate::enable_rollback(std::function<std::string()> save,
                               std::function<void(const std::string&)> restore) {
  program_->enable_rollback(std::move(save), std::move(restore));
}

void Federate::enable_checkpoints(std::function<std::optional<std::string>()> save,
                                  std::function<void(const std::string&)> restore) {
  program_->enable_checkpoints(std::move(save), std::move(restore));
}

void Federate::on_commit(std::function<void()> action, std::size_t bytes) {
  program_->on_commit(std::move(action), bytes);
}

bool Federate::advance_to(Time time) { return program_->advance(Until::time, time); }
bool Federate::advance_by(Time delay) { return program_->advance(Until::delay, delay); }
bool Federate::advance_to_next_event(std::optional<Time> limit) {
  return program_->advance(Until::event, limit);
}

double Federate::now() const { return session().resolution().seconds(program_->tag().time); }
Tag Federate::tag() const {
  return {protocols::count(program_->tag().time), program_->tag().microstep};
}
std::uint32_t Federate::iteration() const { return program_->iteration(); }
const std::vector<Event>& Federate::events() const { return program_->inputs().events(); }
Random& Federate::random() { return program_->random(); }

void Federate::set_lookahead(Time lookahead) { program_->set_lookahead(lookahead); }
void Federate::promise(Time time, Promise kind) { program_->promise(time, kind); }
void Federate::appoint(std::string_view receiver, Time time) { program_->appoint(receiver, time); }

void Federate::resign() { program_->resign(); }
void Federate::fail(const std::string& message) { program_->fail(message); }

}  // namespace tactus
