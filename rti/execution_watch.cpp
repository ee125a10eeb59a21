// The part of an execution that notices who has died or never came. It takes no silence for death:
// a federate may compute for hours, or stand in a debugger.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "rti/execution.hpp"
#include "rti/processes.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;

constexpr auto kProbePeriod = 500ms;
constexpr auto kRecordPeriod = 250ms;
// A keeper that is told to end gives its processes a second, and only then is the cause known.
constexpr auto kWaitForLaunchersCause = 1250ms;
constexpr auto kLongWaitForFarewell = 5s;

}  // namespace

void Execution::keep_watch() {
  watched_at_ = Clock::now();
  if (options_.launcher != nullptr) {
    for (const Exit& exit : options_.launcher->exits()) {
      const Rank rank = roster_.find(exit.name).front();
      note_exit(rank, exit.cause, exit.clean);
      const Membership::Member& member = membership_[rank];
      const bool judged = member.farewell.implicit && !roster_[rank].federate.optional;
      if (member.stage == Stage::left && !judged && !member.hla) note_late_exit(exit, result_);
    }
  }
  if (hla_) probe_hla();
  if (watched_at_ - probed_at_ >= kProbePeriod) probe();
  for (const auto& [rank, since] : std::map(lost_at_)) {
    if (is_launched(rank) && watched_at_ - since < kWaitForLaunchersCause) continue;
    note_exit(rank, "closed its connection (it crashed, was killed, exited or was cut off)");
  }
  check_vacancies();
  if (!end_) timekeeping_ ? check_latecomers() : check_join_timeout();
  if (!end_ && timekeeping_ && options_.trace != nullptr) {
    const protocols::Ticks decided = timekeeping_->coordinator().progress();
    if (decided != federation_.start_time) {
      options_.trace->write_through(decided, timekeeping_->kinds());
    }
  }
  if (!end_ && timekeeping_ && watched_at_ - recorded_at_ >= kRecordPeriod) {
    mark_progress(false);
    recorded_at_ = watched_at_;
  }
  show_progress();
}

std::string Execution::where_the_run_is() {
  const protocols::Ticks now = timekeeping_->coordinator().ledger().gvt().time;
  return federation_.resolution.text(now == protocols::kEndOfTime ? time_reached() : now);
}

void Execution::note_exit(Rank rank, const std::string& cause, bool clean) {
  Membership::Member& member = membership_[rank];
  if (std::exchange(member.exited, true)) return;
  if (member.hla) return note_hla_exit(rank, cause, clean);
  if (roster_[rank].federate.function && go_on_without_worker(rank, cause)) return;
  if (restart(rank, cause)) return;
  const bool optional = roster_[rank].federate.optional;
  const bool failed = end_ && end_->status == protocols::Status::failed;
  const bool dispensable = optional && (timekeeping_ || roster_[rank].federate.joins_at);
  if (dispensable && !failed && member.stage != Stage::left) {
    if (!member.started) return go_on_without(rank, cause + " before it started");
    return go_on_without(rank, cause + " when the run had reached " + where_the_run_is());
  }
  if (member.stage == Stage::left) {
    if (clean || optional || !member.farewell.implicit) return;
    return fail(
        fmt::format("{} left its loop before the run ended, and {}", roster_.list({rank}), cause),
        {rank});
  }
  if (member.has_actions_left()) {
    return fail(fmt::format("{} resigned with on_commit actions to come, and {}",
                            roster_.list({rank}), cause),
                {rank});
  }
  std::string when = member.stage == Stage::absent ? "before it joined" : "during start-up";
  if (end_) {
    when = "after the run's last instant, before it had reported its counts";
  } else if (timekeeping_) {
    when = "before the run ended, which had reached " + where_the_run_is();
    if (!federation_.conditions.empty() && roster_[rank].federate.overrun &&
        !roster_[rank].federate.function) {
      when +=
          ". It may have been ahead of that, even past the stop, which overrun = false prevents";
    }
  }
  if (member.restarts > 0)
    when += fmt::format(". It has used up its restart = {}", member.restarts);
  fail(fmt::format("{} {} {}", roster_.list({rank}), cause, when), {rank});
}

// Whether somebody will tell of its exit.
bool Execution::is_launched(Rank rank) const {
  return options_.launcher != nullptr || membership_[rank].claimed;
}

// Whether a federate that has left has yet to show that it did not give up.
bool Execution::exit_status_awaited() const {
  if (std::chrono::duration<double>(Clock::now() - *ended_at_).count() >= federation_.exit_timeout)
    return false;
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    const Membership::Member& member = membership_[rank];
    if (is_launched(rank) && member.farewell.implicit && !member.exited) return true;
  }
  return false;
}

void Execution::probe() {
  probed_at_ = watched_at_;
  for (const Rank rank : membership_.present()) {
    // A reminder of due actions goes out with a decision, and no request may come to prompt one.
    if (timekeeping_ && !end_) {
      const protocols::Coordinator& coordinator = timekeeping_->coordinator();
      const protocols::Ticks first_action = coordinator.ledger()[rank].first_action;
      if (first_action != protocols::kEndOfTime && first_action <= coordinator.decided()) {
        requests_pending_ = true;
      }
    }
    if (server_.send(membership_[rank].peer, protocols::Probe{})) continue;
    lost_at_.emplace(rank, watched_at_);
  }
  for (const auto& [peer, ranks] : Membership::Launchers(membership_.launchers())) {
    if (!server_.send(peer, protocols::Probe{})) lose_launcher(peer);
  }
}

void Execution::lose_launcher(wire::Peer peer) {
  const std::vector<Rank> ranks = membership_.launchers().extract(peer).mapped();
  for (const Rank rank : ranks) membership_[rank].claimed = false;
  for (const Rank rank : ranks) {
    if (!vacant_since_.contains(rank))
      note_exit(rank, "was lost with its launcher, `tactus join`,");
  }
}

void Execution::check_join_timeout() {
  if (std::chrono::duration<double>(watched_at_ - began_).count() < federation_.join_timeout) {
    return;
  }
  const std::vector<Rank> missing = membership_.missing();
  if (missing.empty()) return;
  const bool silent = std::ranges::any_of(
      missing, [&](Rank rank) { return membership_[rank].stage == Stage::joined; });
  fail(fmt::format(
           "{} did not join within the join_timeout of {} s{}", roster_.list(missing),
           federation_.join_timeout,
           silent
               ? ". A stdio program joins by answering the start line, and must flush "
                 "its output after each answer and not buffer its input (awk needs -W interactive)"
               : ""),
       missing);
}

void Execution::show_progress() {
  if (end_) {
    if (give_up_at_ || !membership_.anyone_present()) return;
    if (watched_at_ - *ended_at_ < kLongWaitForFarewell) return;
    if (std::exchange(told_of_stragglers_, true)) return;
    progress_.clear();
    std::fputs(fmt::format("The run is over. Waiting for {} to finish on_commit actions, or "
                           "a call that lies past the end; overrun = false prevents such calls.\n",
                           roster_.list(membership_.present()))
                   .c_str(),
               stderr);
  } else if (progress_.due() && timekeeping_) {
    const protocols::Ticks time = time_reached();
    progress_.show_time(time, progress_.stands_still(time) ? whom_time_awaits() : "");
  } else if (progress_.due()) {
    std::vector<Rank> late;
    for (Rank rank = 0; rank < roster_.size(); ++rank) {
      if (membership_[rank].stage < Stage::declared && !roster_[rank].federate.joins_at)
        late.push_back(rank);
    }
    progress_.show_waiting(roster_.list(late) + " to start");
  }
}

// Empty if everyone is between two calls.
std::string Execution::whom_time_awaits() {
  if (!awaited_.empty()) return roster_.list(awaited_) + " to join";
  const protocols::Ledger& ledger = timekeeping_->coordinator().ledger();
  std::vector<Rank> computing =
      timekeeping_->coordinator().monitor().search().inquiry().busy_workers();
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (!ledger[rank].idle && !ledger[rank].resigned) computing.push_back(rank);
  }
  const auto is_gateway = [this](Rank rank) { return roster_[rank].federate.gateway; };
  if (std::erase_if(computing, is_gateway) > 0 && computing.empty()) return whom_hla_awaits();
  return computing.empty() ? "" : roster_.list(computing) + " to finish computing";
}

}  // namespace tactus::rti
