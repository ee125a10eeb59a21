// The part of an execution that keeps the journal, and lets new processes take the place of lost
// ones.
#include <fmt/core.h>

#include <algorithm>

#include "rti/execution.hpp"
#include "rti/output/database.hpp"
#include "rti/recovery/wording.hpp"

namespace tactus::rti {

void Execution::open_recovery() {
  recovery_.emplace(timekeeping_->coordinator(), *options_.journal, federation_.checkpoint_period,
                    std::move(options_.past));
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    if (!recovery_->had_dropped(rank) || membership_[rank].dismissed) continue;
    go_on_without(rank, "had been lost before the run was resumed");
  }
}

void Execution::send_beginning(Rank rank, protocols::Recovery::Beginning beginning) {
  server_.send(membership_[rank].peer, std::move(beginning.start));
  if (beginning.recap) server_.send(membership_[rank].peer, std::move(*beginning.recap));
  if (!watchers_->empty()) send_taps({rank});
}

std::vector<Rank> Execution::those_away() const {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    if (is_away(rank)) ranks.push_back(rank);
  }
  return ranks;
}

bool Execution::save_if_held() {
  if (!recovery_ || !timekeeping_->coordinator().is_held()) return false;
  mark_progress(true);
  recovery_->save(seconds_so_far());
  return true;
}

// A run is resumed at the last mark that its records reach, and never before a checkpoint.
void Execution::mark_progress(bool durable) {
  const protocols::Coordinator& coordinator = timekeeping_->coordinator();
  if (coordinator.decided() < federation_.start_time || options_.when_caught_up) return;
  protocols::Ticks time = coordinator.progress();
  if (recovery_) time = std::max(time, recovery_->mark());
  if (!recorder_) return;
  recorder_->write_through(coordinator.decided());
  recorder_->commit(time);
  if (durable) options_.database->outlast_power_cut();
}

bool Execution::restart(Rank rank, const std::string& cause) {
  Membership::Member& member = membership_[rank];
  if (options_.journal == nullptr || member.restarts >= roster_[rank].federate.restart ||
      member.stage == Stage::left || give_up_at_) {
    return false;
  }
  const std::string news = fmt::format(
      "{} {} {}", roster_.list({rank}), cause,
      member.started ? "when the run had reached " + where_the_run_is() : "before it started");
  mishaps_.push_back(news + ", and was started again");
  progress_.say(printable(
      fmt::format("{}. {} (restart {} of {}).", news,
                  is_launched(rank) ? "Starting it again" : "Waiting for it to be started again",
                  ++member.restarts, roster_[rank].federate.restart)));
  vacate(rank);
  if (options_.launcher != nullptr) options_.launcher->restart(roster_[rank].process.name);
  for (const auto& [peer, ranks] : membership_.launchers()) {
    if (std::ranges::count(ranks, rank) > 0)
      server_.send(peer, protocols::Restart{roster_[rank].process.name});
  }
  return true;
}

void Execution::vacate(Rank rank) {
  const Membership::Member& member = membership_[rank];
  if (member.stage != Stage::absent) {
    server_.send(member.peer,
                 protocols::End{protocols::Status::failed, time_reached(),
                                "it has gone on with another process of this federate"});
  }
  membership_.vacate(rank);
  stirred_at_[rank] = seconds_so_far();
  std::erase(departing_, rank);
  lost_at_.erase(rank);
  if (!member.started) return;
  vacant_since_[rank] = Clock::now();
  recovery_->lose(rank);
}

// A successor may come before anybody has told of the death.
void Execution::make_way_for(const protocols::Hello& hello) {
  if (hello.names.size() != 1 || membership_.objection_to_origin(hello)) return;
  for (const Rank rank : roster_.find(hello.names.front())) {
    const Membership::Member& member = membership_[rank];
    const bool has_restarts = member.restarts < roster_[rank].federate.restart;
    if (has_restarts || vacant_since_.contains(rank)) {
      for (const auto& [peer, ranks] : Membership::Launchers(membership_.launchers())) {
        if (std::ranges::count(ranks, rank) > 0 && !is_connected(peer)) lose_launcher(peer);
      }
    }
    if (member.stage == Stage::absent || member.stage == Stage::left || is_connected(member.peer))
      continue;
    if (!is_launched(rank)) {
      if (has_restarts) note_exit(rank, "lost its connection");
    } else if (member.restarts > 0 && (!member.started || is_away(rank))) {
      // Its launcher has told of the death, but the dead process's hello was still on its way then.
      vacate(rank);
    }
  }
}

bool Execution::is_awaited_back(const protocols::Hello& hello) const {
  if (give_up_at_ || hello.names.size() != 1) return false;
  return std::ranges::any_of(roster_.find(hello.names.front()),
                             [this](Rank rank) { return vacant_since_.contains(rank); });
}

void Execution::check_vacancies() {
  for (const auto& [rank, since] : std::map(vacant_since_)) {
    if (std::chrono::duration<double>(watched_at_ - since).count() < federation_.join_timeout)
      continue;
    vacant_since_.erase(rank);
    const std::string cause =
        fmt::format("was lost, and did not come back within the join_timeout of {} s",
                    federation_.join_timeout);
    if (!roster_[rank].federate.optional) return fail(roster_.list({rank}) + " " + cause, {rank});
    go_on_without(rank, cause);
  }
}

void Execution::fail_for(const protocols::Difference& difference) {
  fail(explain(difference, roster_, recovery_->start_of(difference.rank)), {difference.rank});
}

}  // namespace tactus::rti
