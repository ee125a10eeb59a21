// The part of an execution that measures it, and tells what each process is doing.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/ledger/waits.hpp"
#include "rti/execution.hpp"

namespace tactus::rti {
namespace {

constexpr std::chrono::seconds kStandstillWorthAChain{10};
constexpr std::size_t kLongestChainShown = 12;

}  // namespace

void Execution::open_scrutiny() {
  const Scrutiny& scrutiny = options_.scrutiny;
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  still_since_ = Clock::now();
  watchers_.emplace(timekeeping_->census());
  coordinator.pause_at(pause_);
  if (!scrutiny.pauses) coordinator.monitor().breakpoints().give_up();
  if (scrutiny.profile) profiler_.emplace(roster_, coordinator).skip_to(seconds_so_far());
  if (!scrutiny.trace.empty()) time_trace_.emplace(scrutiny.trace, roster_, seconds_so_far());
}

void Execution::note_request(Rank rank, protocols::Request& request) {
  const double now = stirred_at_[rank] = seconds_so_far();
  if (profiler_) profiler_->before_change(now);
  if (time_trace_) time_trace_->note_request(rank, request, now);
  if (!watchers_->empty()) watchers_->add(request.committed);
}

void Execution::note_grant(Rank rank, const protocols::Grant& grant, double now) {
  // One that is stuck in a call may be sent many.
  const protocols::Account& account = timekeeping_->coordinator().ledger()[rank];
  if (account.grants_sent <= account.grants_seen + 1) stirred_at_[rank] = now;
  if (profiler_ && grant.permit) profiler_->note_permit(rank);
  if (time_trace_) time_trace_->note_grant(rank, grant, now);
}

const char* Execution::state_of(Rank rank) {
  const Membership::Member& member = membership_[rank];
  if (member.dismissed) return "dropped";
  if (member.stage == Stage::left) return "resigned";
  if (member.stage == Stage::absent) return member.started ? "lost" : "absent";
  if (member.hla) return "hla";
  if (member.stage == Stage::joined) return "starting";
  if (!member.started) return "waiting";
  if (end_) return "finishing";
  if (is_away(rank)) return "catching up";
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  if (roster_[rank].federate.function) {
    const auto busy = coordinator.monitor().search().inquiry().busy_workers();
    return std::ranges::count(busy, rank) > 0 ? "computing" : "waiting";
  }
  const protocols::Account& account = coordinator.ledger()[rank];
  if (account.resigned) return "resigned";
  if (account.pausing) return "throttled";
  return !account.idle ? "computing" : paused_since_ ? "paused" : "waiting";
}

Snapshot::Process Execution::describe(Rank rank, const Holders& held) {
  const auto seconds_of = [this](protocols::Tag tag) {
    const bool known = tag != protocols::kNever && tag.time >= federation_.start_time;
    return known ? std::optional(federation_.resolution.seconds(tag.time)) : std::nullopt;
  };
  Snapshot::Process process{roster_[rank].process.name, state_of(rank),
                            seconds_so_far() - stirred_at_[rank]};
  process.lookahead = federation_.resolution.seconds(roster_[rank].federate.lookahead);
  if (process.state == "waiting" && !held.ranks.empty() &&
      std::ranges::count(held.ranks, rank) == 0)
    process.waits_for = held.ranks.front();
  if (!timekeeping_ || !membership_[rank].started) return process;
  const protocols::Ledger& ledger = timekeeping_->coordinator().ledger();
  const protocols::Account& account = ledger[rank];
  if (account.terms.bystander) return process;
  process.time = seconds_of(account.latest);
  process.next = seconds_of(account.next);
  process.lookahead =
      federation_.resolution.seconds(std::max(account.terms.lookahead, account.outlook.lookahead));
  process.queued = account.effort.queued;
  process.inbound = ledger.in_flight_to(rank);
  process.calls = account.effort.committed;
  process.rolled_back = account.effort.undone;
  process.computing_seconds = account.effort.busy;
  return process;
}

Profile Execution::profile() {
  const double now = seconds_so_far();
  profiler_->before_change(now);
  return profiler_->profile([&](Rank rank) {
    return state_of(rank) == std::string_view("computing") ? now - stirred_at_[rank] : 0;
  });
}

// What has been decided ends one tick before the earliest event that is left.
protocols::Ticks Execution::current_instant() {
  const protocols::Ticks reached = time_reached();
  if (!timekeeping_ || end_) return reached;
  const protocols::Tag gvt = timekeeping_->coordinator().ledger().gvt();
  return instant_before(gvt) == reached ? gvt.time : reached;
}

Snapshot Execution::snapshot() {
  const Holders held = holders();
  Snapshot snapshot;
  snapshot.federation = federation_.name;
  snapshot.state = end_                              ? "ending"
                   : !timekeeping_                   ? "starting"
                   : paused_since_                   ? "paused"
                   : pause_ != protocols::kEndOfTime ? "pausing"
                                                     : "running";
  snapshot.sync = result_.sync;
  snapshot.time =
      federation_.resolution.seconds(paused_since_ && !end_ ? pause_ : current_instant());
  if (federation_.until) snapshot.until = federation_.resolution.seconds(*federation_.until);
  if (pause_ != protocols::kEndOfTime) snapshot.pause = federation_.resolution.seconds(pause_);
  snapshot.holding = holding_;
  snapshot.wall_seconds = seconds_so_far();
  snapshot.standstill_seconds = std::chrono::duration<double>(Clock::now() - still_since_).count();
  snapshot.awaited = held.awaited;
  snapshot.holders.assign(held.ranks.begin(), held.ranks.end());
  for (Rank rank = 0; rank < roster_.size(); ++rank)
    snapshot.processes.push_back(describe(rank, held));
  if (profiler_) snapshot.profile = end_ ? result_.profile : profile();
  if (!timekeeping_ || end_) return snapshot;

  const auto waits = find_waits(timekeeping_->coordinator().ledger());
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    Snapshot::Process& process = snapshot.processes[rank];
    if (!waits[rank] || process.state != "waiting") continue;
    process.waits_for = waits[rank]->peer;
    process.link_lookahead = federation_.resolution.seconds(waits[rank]->lookahead);
  }
  return snapshot;
}

void Execution::tell_of_standstill() {
  if (const protocols::Ticks time = time_reached(); std::exchange(still_at_, time) != time) {
    still_since_ = watched_at_;
    told_of_standstill_ = false;
  }
  // Those that are slow to join or to start have a note of their own.
  if (!timekeeping_ || told_of_standstill_ || end_ || paused_since_ ||
      watched_at_ - still_since_ < kStandstillWorthAChain)
    return;
  const Snapshot now = snapshot();
  const std::vector<std::size_t> chain = now.chain();
  if (chain.empty()) return;
  std::string text = fmt::format(
      "Time has stood still at {} for {:.0f} s:", federation_.resolution.text(current_instant()),
      now.standstill_seconds);
  const std::size_t left_out = chain.size() - std::min(chain.size(), kLongestChainShown);
  if (left_out > 0) text += fmt::format("\n  {} more wait in turn.", left_out);
  for (std::size_t link = left_out; link < chain.size(); ++link)
    text += "\n  " + now.sentence_on(chain[link]) + ".";
  told_of_standstill_ = progress_.say_if_heard(printable(text));
}

}  // namespace tactus::rti
