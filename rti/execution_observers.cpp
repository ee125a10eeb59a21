// The part of an execution that lets users look on, and pause, step and stop it.
#include <fmt/format.h>

#include "rti/execution.hpp"

namespace tactus::rti {

void Execution::greet_observer(wire::Peer peer, const protocols::Hello& hello) {
  auto objection = server_.objection_to_observer(peer);
  if (!objection) objection = membership_.objection_to_origin(hello);
  if (objection) return void(server_.send(peer, protocols::Refusal{std::move(*objection)}));
  observers_.insert(peer);
  server_.send(peer, protocols::Probe{});
}

// An observer's mistake is none of the run's.
void Execution::take_order(wire::Peer peer, const protocols::Order& order) {
  protocols::Reply reply;
  try {
    reply.json = obey(peer, order);
  } catch (const Mistake& mistake) {
    reply.error = mistake.what();
  } catch (const protocols::TimeError& mistake) {
    reply.error = mistake.what();
  }
  server_.send(peer, std::move(reply));
}

std::string Execution::obey(wire::Peer peer, const protocols::Order& order) {
  using Verb = protocols::Order::Verb;
  if (order.verb == Verb::watch) {
    if (!watchers_) return "{}";  // Nothing has been declared yet, and it will ask again.
    if (!watchers_->has(peer)) send_taps(watchers_->open(peer, order.argument));
    return watchers_->take(peer);
  }
  if (end_) return to_json(snapshot());
  if (order.verb == Verb::go_on) pause_at(protocols::kEndOfTime);
  if (order.verb == Verb::step && paused_since_) {
    step(order.argument);
  } else if ((order.verb == Verb::pause || order.verb == Verb::step) &&
             pause_ == protocols::kEndOfTime) {
    // With `realtime`, the next instant may be long in coming.
    const protocols::Ticks next = timekeeping_ && !pacing_
                                      ? timekeeping_->coordinator().ledger().settled().time
                                      : time_reached();
    pause_at(std::max(next, time_reached()));
  } else if (order.verb == Verb::pause && !paused_since_) {
    pause_at(std::min(pause_,
                      timekeeping_ ? timekeeping_->coordinator().ledger().settled().time : pause_));
  } else if (order.verb == Verb::stop) {
    result_.stopped_by_order = true;
    interrupt(result_.signal);
  }
  return to_json(snapshot());
}

void Execution::step(const std::string& length) {
  const protocols::Ticks next = timekeeping_->coordinator().ledger().settled().time;
  if (length.empty()) return pause_at(next);
  const protocols::Ticks ticks = federation_.resolution.ticks(length);
  if (ticks == protocols::Ticks{0}) throw Mistake("a step must be at least one tick long");
  pause_at(add(pause_, ticks));
}

void Execution::pause_at(protocols::Ticks time) {
  if (paused_since_ && pacing_) pacing_->put_off(Clock::now() - *paused_since_);
  if (paused_since_ && profiler_) profiler_->skip_to(seconds_so_far());
  if (std::exchange(paused_since_, {})) still_since_ = Clock::now();
  holding_.clear();
  pause_ = time;
  if (!timekeeping_) return;
  timekeeping_->coordinator().pause_at(time);
  requests_pending_ = true;
}

void Execution::follow_pause() {
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  pause_ = coordinator.pause();
  if (const auto hit = coordinator.take_hit()) {
    for (const std::size_t index : hit->conditions)
      holding_.push_back(federation_.pauses[index].expression.text());
    if (!hit->error.empty()) progress_.say(printable("warning: " + hit->error));
  }
  if (paused_since_ || !coordinator.is_paused()) return;
  paused_since_ = Clock::now();
  mark_progress(false);
  const std::string time = federation_.resolution.text(pause_);
  progress_.say(printable(
      holding_.empty()
          ? fmt::format("Paused at {}.", time)
          : fmt::format(R"(Paused at {}, where "{}" holds. `tactus continue` lets it go on.)", time,
                        fmt::join(holding_, R"(" and ")"))));
}

void Execution::send_taps(const std::vector<Rank>& ranks) {
  for (const Rank rank : ranks) {
    const Membership::Member& member = membership_[rank];
    if (member.started && member.stage == Stage::declared && !member.hla)
      server_.send(member.peer, watchers_->taps_of(rank));
  }
}

void Execution::probe_observers() {
  std::erase_if(observers_, [this](wire::Peer peer) {
    if (server_.probe(peer)) return false;
    if (watchers_) send_taps(watchers_->close(peer));
    return true;
  });
}

void Execution::dismiss_observers() {
  for (const wire::Peer peer : observers_) {
    if (watchers_ && watchers_->has(peer))
      server_.send(peer, protocols::Reply{watchers_->take(peer), {}});
    server_.send(peer, *end_);
  }
}

}  // namespace tactus::rti
