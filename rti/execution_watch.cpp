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
constexpr auto kLongestTurn = 250ms;  // Of the loop, unless something holds it up.

}  // namespace

void Execution::keep_watch() {
  const auto before = std::exchange(watched_at_, Clock::now());
  if (watched_at_ - before > kLongestTurn) discount(watched_at_ - before - kLongestTurn);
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
    note_exit(rank, server_.cause_of_loss(membership_[rank].peer));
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
  check_stall();
  tell_of_standstill();
  show_progress();
}

// While this process is stopped, or blocked on its log or its disk, nobody can be heard.
void Execution::discount(Clock::duration absence) {
  const auto put_off = [&](Clock::time_point& since) {
    since = std::min(since + absence, watched_at_);
  };
  for (Clock::time_point* since : {&joining_since_, &awaited_since_, &moved_at_}) put_off(*since);
  if (ended_at_) put_off(*ended_at_);
  for (auto& [rank, since] : lost_at_) put_off(since);
  for (auto& [rank, since] : vacant_since_) put_off(since);
}

// True if it has failed the run.
bool Execution::overflows(Rank rank, const protocols::Request& request) {
  const auto receiver = holdings_.add(request, timekeeping_->coordinator().ledger());
  if (receiver) fail(holdings_.explain(rank, *receiver), {*receiver});
  return receiver.has_value();
}

std::string Execution::where_the_run_is() {
  const protocols::Ticks now = timekeeping_->coordinator().ledger().gvt().time;
  return federation_.resolution.text(now == protocols::kEndOfTime
                                         ? time_reached()
                                         : std::min(now, federation_.until.value_or(now)));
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
  fail_for_exit(rank, cause);
}

void Execution::fail_for_exit(Rank rank, const std::string& cause) {
  const Membership::Member& member = membership_[rank];
  std::string when = member.stage == Stage::absent ? "before it joined" : "during start-up";
  if (end_) {
    when = "after the run's last instant, before it had reported its counts";
  } else if (timekeeping_) {
    when = "before the run ended, which had reached " + where_the_run_is();
    if (!federation_.conditions.empty() && roster_[rank].federate.overrun &&
        !roster_[rank].federate.function && !member.hla) {
      when +=
          ". It may have been ahead of that, even past the stop, which overrun = false prevents";
    }
  }
  if (member.restarts > 0)
    when += fmt::format(". It has used up its restart = {}", member.restarts);
  fail(fmt::format("{} {} {}", roster_.list({rank}), cause, when), {rank});
}

void Execution::warn_of_loss(Rank rank, const std::string& cause, const char* consequence) {
  const std::string news = fmt::format("{}, which is optional, {}", roster_.list({rank}), cause);
  result_.warnings.push_back(news + ". The run went on without it" + consequence);
  result_.note_unrepeatable(news);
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
    if (server_.probe(membership_[rank].peer)) continue;
    lost_at_.emplace(rank, watched_at_);
  }
  for (const auto& [peer, ranks] : Membership::Launchers(membership_.launchers())) {
    if (!server_.probe(peer)) lose_launcher(peer);
  }
  probe_observers();
}

void Execution::lose_launcher(wire::Peer peer) {
  const std::vector<Rank> ranks = membership_.launchers().extract(peer).mapped();
  for (const Rank rank : ranks) membership_[rank].claimed = false;
  for (const Rank rank : ranks) {
    if (!vacant_since_.contains(rank))
      note_exit(rank,
                "was lost with its launcher, `tactus join`, which " + server_.cause_of_loss(peer));
  }
}

void Execution::check_join_timeout() {
  if (std::chrono::duration<double>(watched_at_ - joining_since_).count() <
      federation_.join_timeout) {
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
    std::fputs(("The run is over. Waiting for " + holders().awaited + ".\n").c_str(), stderr);
  } else if (paused_since_) {
    progress_.clear();
  } else if (progress_.due() && timekeeping_) {
    const protocols::Ticks time = time_reached();
    progress_.show_time(time, progress_.stands_still(time) ? holders().awaited : "");
  } else if (progress_.due()) {
    progress_.show_waiting(holders().awaited);
  }
}

}  // namespace tactus::rti
