// The part of an execution that finds who holds it back, and ends it if that lasts too long.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/ledger/waits.hpp"
#include "rti/execution.hpp"
#include "rti/hla/programs.hpp"

namespace tactus::rti {
namespace {

// The workers without whose answers the stop condition cannot keep up with the federates.
std::vector<Rank> awaited_workers(protocols::Coordinator& coordinator) {
  const protocols::Ticks reported =
      std::min(instant_before(coordinator.ledger().settled()), coordinator.until());
  if (coordinator.decided() >= reported) return {};
  return coordinator.monitor().search().inquiry().busy_workers();
}

}  // namespace

Holders Execution::holders() {
  std::vector<Rank> vacant;
  vacant.reserve(vacant_since_.size());
  for (const auto& [rank, since] : vacant_since_) vacant.push_back(rank);
  if (!vacant.empty()) return {vacant, roster_.list(vacant) + " to come back", true};
  if (end_) {
    const std::vector<Rank> present = membership_.present();
    if (present.empty()) return {.excused = true};
    return {present, roster_.list(present) +
                         " to finish on_commit actions, or a call that lies past the end; "
                         "overrun = false prevents such calls"};
  }
  if (timekeeping_) return awaited_.empty() ? holders_of_time() : holders_of_start(awaited_);
  std::vector<Rank> undeclared;
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    if (membership_[rank].stage < Stage::declared && !roster_[rank].federate.joins_at)
      undeclared.push_back(rank);
  }
  return holders_of_start(undeclared);
}

// Those that have not joined are left to the join_timeout.
Holders Execution::holders_of_start(const std::vector<Rank>& awaited) const {
  std::vector<Rank> joined = awaited;
  std::erase_if(joined, [this](Rank rank) { return membership_[rank].stage != Stage::joined; });
  if (!joined.empty()) return {joined, roster_.list(joined) + " to start"};
  return {awaited, roster_.list(awaited) + (timekeeping_ ? " to join" : " to start"), true};
}

Holders Execution::holders_of_time() {
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  if (const std::vector<Rank> workers = awaited_workers(coordinator); !workers.empty())
    return {workers, roster_.list(workers) + " to answer"};

  const protocols::Ledger& ledger = coordinator.ledger();
  std::vector<Rank> ranks = hindmost_at_work(ledger);
  if (ranks.empty() || coordinator.is_paused() ||
      (pacing_ && ledger[ranks[0]].hold() > ledger.settled()))
    return {.excused = pacing_ || coordinator.is_paused()};
  const auto is_gateway = [this](Rank rank) { return roster_[rank].federate.gateway; };
  Holders of_hla = std::erase_if(ranks, is_gateway) > 0 ? hla_->holders() : Holders{};
  if (ranks.empty()) return of_hla;

  const bool away = std::ranges::all_of(ranks, [this](Rank rank) { return is_away(rank); });
  Holders all{ranks, roster_.list(ranks) + (away ? " to catch up" : " to finish computing")};
  if (!of_hla.awaited.empty()) all.awaited += ", and for " + of_hla.awaited;
  all.ranks.insert(all.ranks.end(), of_hla.ranks.begin(), of_hla.ranks.end());
  return all;
}

// What is done ahead of the hindmost is no progress: it may go on for long, and change nothing.
Headway Execution::headway() {
  Headway now{.deeds = steps_of_catching_up_};
  for (Rank rank = 0; rank < roster_.size(); ++rank)
    now.deeds += static_cast<std::uint64_t>(membership_[rank].stage);
  if (!timekeeping_ || end_) return now;
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  now.decided = coordinator.decided();
  now.deeds += coordinator.monitor().search().inquiry().counts().asked;
  if (!awaited_workers(coordinator).empty()) return now;
  const protocols::Ledger& ledger = coordinator.ledger();
  now.settled = ledger.settled();
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (ledger[rank].hold() == now.settled) now.deeds += 1 + ledger[rank].effort.committed;
  }
  if (hla_) now.deeds += hla_->gateway().host().receipts();
  return now;
}

void Execution::check_stall() {
  if (federation_.stall_timeout == 0 || give_up_at_) return;
  const Headway now = headway();
  if (std::exchange(headway_, now) != now) return void(moved_at_ = watched_at_);
  const Holders held = holders();
  if (held.excused) moved_at_ = watched_at_;
  if (std::chrono::duration<double>(watched_at_ - moved_at_).count() < federation_.stall_timeout)
    return;

  std::string where = "during start-up";
  if (timekeeping_) where = end_ ? "after its last instant" : "at " + where_the_run_is();
  std::string error = fmt::format("the run made no progress for the stall_timeout of {} s {}",
                                  federation_.stall_timeout, where);
  if (!held.awaited.empty()) error += ". It was waiting for " + held.awaited;
  const auto speculates = [this](Rank rank) {
    const protocols::Permit& permit = timekeeping_->coordinator().ledger()[rank].permit;
    return permit.limit > permit.horizon;
  };
  if (timekeeping_ && !end_ && std::ranges::any_of(held.ranks, speculates)) {
    error +=
        ". The call may be a speculative one, on inputs that were still to change. It cannot be "
        "undone before it returns; a conservative sync makes no such calls";
  }
  fail(std::move(error), held.ranks);
}

}  // namespace tactus::rti
