// The part of an execution that lets federates come late and go early.
#include <fmt/core.h>

#include "rti/execution.hpp"

namespace tactus::rti {

void Execution::take_declaration(Rank rank, protocols::Declaration declaration) {
  declaration.can_checkpoint &= federation_.journal && roster_[rank].federate.checkpoint;
  declarations_[rank] = std::move(declaration);
  membership_.advance(rank, Stage::declared);
  vacant_since_.erase(rank);
  if (membership_[rank].started) {
    send_beginning(rank, recovery_->start_again(rank, declarations_[rank]));
  } else if (timekeeping_) {
    enrol_latecomer(rank);
  } else if (membership_.ready_to_start()) {
    start();
  }
}

void Execution::enrol_latecomer(Rank rank) {
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  try {
    timekeeping_->accept_latecomer(rank, declarations_[rank]);
  } catch (const Mistake& mistake) {
    return fail(mistake.what(), {}, true);
  }
  requests_pending_ = true;
  if (roster_[rank].federate.joins_at != protocols::kEndOfTime) return;
  const protocols::Ticks time = recovery_ && recovery_->had_started(rank)
                                    ? recovery_->start_of(rank).time
                                    : coordinator.expect(rank);
  result_.note_unrepeatable(
      fmt::format("{} came at {}", roster_.list({rank}), federation_.resolution.text(time)));
}

void Execution::send_start(Rank rank) {
  protocols::Start start = timekeeping_->take_start(rank);
  if (roster_[rank].federate.joins_at) timekeeping_->coordinator().admit(rank);
  membership_[rank].started = true;
  stirred_at_[rank] = seconds_so_far();
  if (recovery_ && !roster_[rank].federate.function) {
    return send_beginning(rank, recovery_->start(declarations_[rank], std::move(start)));
  }
  server_.send(membership_[rank].peer, std::move(start));
  if (!watchers_->empty()) send_taps({rank});
}

void Execution::start_latecomers() {
  for (const Rank rank : timekeeping_->coordinator().awaited()) {
    if (membership_[rank].stage == Stage::declared) send_start(rank);
  }
}

void Execution::check_latecomers() {
  const std::vector<Rank> awaited = timekeeping_->coordinator().awaited();
  if (awaited != awaited_) awaited_since_ = watched_at_;
  awaited_ = awaited;
  if (std::chrono::duration<double>(watched_at_ - awaited_since_).count() <
      federation_.join_timeout)
    return;
  for (const Rank rank : awaited) {
    const std::string cause = fmt::format(
        "did not join at {} within the join_timeout of {} s",
        federation_.resolution.text(*roster_[rank].federate.joins_at), federation_.join_timeout);
    if (!roster_[rank].federate.optional) return fail(roster_.list({rank}) + " " + cause, {rank});
    go_on_without(rank, cause);
  }
}

void Execution::go_on_without(Rank rank, const std::string& cause) {
  warn_of_loss(rank, cause, ", and does not count its events");
  dismiss(rank,
          {protocols::Status::failed, time_reached(), "it has gone on without this federate"});
  if (end_ || !timekeeping_) return;
  if (recovery_) recovery_->mark();  // A replay of it can be checked this far.
  drop(rank);
  requests_pending_ = true;
}

void Execution::drop(Rank rank) {
  if (timekeeping_->coordinator().ledger()[rank].resigned && !membership_[rank].started) return;
  recovery_ ? recovery_->drop(rank) : timekeeping_->coordinator().drop(rank);
}

void Execution::dismiss(Rank rank, const protocols::End& end) {
  Membership::Member& member = membership_[rank];
  if (member.stage != Stage::absent) server_.send(member.peer, end);
  membership_.advance(rank, Stage::left);
  std::erase(departing_, rank);
  vacant_since_.erase(rank);
  member.dismissed = true;
  result_.dismissed.push_back(roster_[rank].process.name);
}

// One that has not started by the end has no part in the result, so the run neither waits for it
// nor fails with it.
void Execution::dismiss_latecomers() {
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    const auto& joins_at = roster_[rank].federate.joins_at;
    if (!joins_at || membership_[rank].started || membership_[rank].dismissed) continue;
    dismiss(rank, *end_);
    if (joins_at == protocols::kEndOfTime && end_->status < protocols::Status::interrupted) {
      result_.warnings.push_back(roster_.list({rank}) + " had not joined when the run ended");
    }
  }
}

// An exception that ends a program is its usual way to report an error, and the arguments may be of
// a state that the run never has.
bool Execution::go_on_without_worker(Rank rank, const std::string& cause) {
  if (end_ || !timekeeping_) return false;
  auto& inquiry = timekeeping_->coordinator().monitor().search().inquiry();
  if (!inquiry.lose(rank, fmt::format(R"(its worker "{}" {})", roster_[rank].process.name, cause)))
    return false;
  mishaps_.push_back(
      fmt::format("{} {}, on values that the run did not reach", roster_.list({rank}), cause));
  dismiss(rank, {protocols::Status::failed, time_reached(), "it has gone on without this worker"});
  requests_pending_ = true;
  return true;
}

// Nobody needs their answers any more, and they may take for ever.
void Execution::dismiss_busy_workers() {
  if (!timekeeping_) return;
  for (const Rank rank : timekeeping_->coordinator().monitor().search().inquiry().busy_workers()) {
    if (!membership_[rank].dismissed) dismiss(rank, *end_);
  }
}

// What it has sent over direct links would be lost if it closed them before that has arrived. Its
// side effects wait until the run is known to reach them.
void Execution::take_farewell(Rank rank, protocols::Farewell farewell) {
  membership_[rank].farewell = std::move(farewell);
  departing_.push_back(rank);
  release_departing();
}

void Execution::release_departing() {
  std::erase_if(departing_, [this](Rank rank) {
    const protocols::Ticks reached = end_ ? end_->time : timekeeping_->coordinator().decided();
    if (!end_ && membership_[rank].farewell.last_action > reached) return false;
    if (!end_ && roster_.has_direct_links(rank) &&
        timekeeping_->coordinator().ledger()[rank].unreceived > 0)
      return false;
    if (!membership_[rank].has_actions_left()) membership_.advance(rank, Stage::left);
    server_.send(membership_[rank].peer,
                 protocols::Release{reached, end_ ? end_->microstep : protocols::kWholeInstant});
    return true;
  });
}

}  // namespace tactus::rti
