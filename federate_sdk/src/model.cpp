#include "tactus/model.hpp"

#include "federate_sdk/src/host.hpp"
#include "federate_sdk/src/values.hpp"

namespace tactus {

Model Model::join(const JoinOptions& options) { return Model(options); }

Model::Model(const JoinOptions& options)
    : Member(options), host_(std::make_unique<detail::Host>(session())) {}
Model::Model(Model&&) noexcept = default;
Model::~Model() = default;

detail::EntityPlan& Model::add(std::string_view type, std::uint64_t count,
                               std::unique_ptr<detail::EntityTable> table) {
  detail::EntityPlan& plan = table->plan;
  plan.name = type;
  plan.count = count;
  host_->add(std::move(table));
  return plan;
}

std::uint32_t Model::declare_topic(std::string_view name, std::string_view unit) {
  return host_->declare_topic(name, unit);
}

void Model::run() { host_->run(); }

// An on_commit action that has captured the context would act on whichever call came last.
static detail::Host& during_call(detail::Host& host) {
  if (host.session().engine().in_call()) return host;
  throw Error(ErrorCode::usage, "a context can be used only during its call");
}

double Context::now() const {
  return during_call(host_).session().resolution().seconds(host_.session().tag().time);
}

Tag Context::tag() const {
  const protocols::Tag tag = during_call(host_).session().tag();
  return {protocols::count(tag.time), tag.microstep};
}

std::int64_t Context::to_ticks(const Time& time) const {
  try {
    return protocols::count(during_call(host_).session().ticks(time));
  } catch (const protocols::TimeError& error) {
    throw Error(ErrorCode::time, error.what());
  }
}

Id Context::sender() const {
  const auto& kinds = during_call(host_).session().engine().directory().start().kinds;
  return detail::to_id(kinds[host_.sender().kind], host_.sender().number);
}

void Context::send(detail::TypeKey receiver, std::uint64_t number, detail::TypeKey event,
                   ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
  during_call(host_).send(receiver, number, event, value, delay, priority);
}

std::uint64_t Context::number_for_child() {
  return during_call(host_).session().engine().number_for_child();
}

void Context::on_commit(std::function<void()> action, std::size_t bytes) {
  if (!action) throw Error(ErrorCode::usage, "on_commit needs an action");
  during_call(host_).session().engine().on_commit(std::move(action), bytes);
}

void Context::set_lookahead(const Time& lookahead) { during_call(host_).set_lookahead(lookahead); }

void Context::promise(const Time& time, Promise kind) { during_call(host_).promise(time, kind); }

void Context::appoint(detail::TypeKey receiver, std::uint64_t number, const Time& time) {
  during_call(host_).appoint(receiver, number, time);
}

Timer Context::schedule(detail::TypeKey event, ValueView value, const Time& delay,
                        std::int32_t priority) {
  const protocols::Ticket ticket = during_call(host_).schedule(event, value, delay, priority);
  Timer timer;
  timer.event_ = ticket.event;
  timer.sequence_ = static_cast<std::uint64_t>(ticket.sequence);
  return timer;
}

bool Context::cancel(const Timer& timer) {
  return during_call(host_).session().engine().cancel(
      {static_cast<protocols::Event*>(timer.event_), protocols::Sequence{timer.sequence_}});
}

void Context::publish(std::uint32_t topic, std::optional<std::string_view> receiver,
                      ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
  during_call(host_).outputs().publish(topic, receiver, value, delay, priority);
}

}  // namespace tactus
