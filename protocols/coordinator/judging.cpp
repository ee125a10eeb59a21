// The part of the coordinator that says whether the run is over.
#include <algorithm>

#include "protocols/coordinator/coordinator.hpp"
#include "protocols/ledger/cycles.hpp"

namespace tactus::protocols {
namespace {

// A run that is short, or only working off what is left, may end by itself. So it starves only
// after this many calls, and once it has gone on for as long again.
constexpr std::uint64_t kFewestCallsToStarve = 10'000;
constexpr std::uint64_t kBetweenLooksForStarving = 64;

}  // namespace

void Coordinator::judge() {
  const Tag settled = ledger_.settled();
  const Tag unknown = fault_ ? std::min(settled, fault_->tag) : settled;
  // A federate may yet join at any time that the wall clock has not reached.
  const Ticks most = settled == kNever ? until_ : last_allowed();
  reported_ = std::max(reported_, std::min(instant_before(unknown), most));
  monitor_.advance(reported_);
  decided_ = monitor_.cleared();
  look_for_breakpoints();
  if (is_paused()) return;
  if (!held_ && (take_finding() || gives_up())) return;
  if (waits_for_search()) return;

  // Waiting for the whole of a fault's tag makes the choice among several faults repeatable.
  if (fault_) {
    if (settled > fault_->tag) fail();
    return;
  }
  if (settled == kNever) {
    if (!held_) return finish(Status::quiescent, monitor_.last_ran());
    return finish(Status::stopped, std::max(held_->time, monitor_.last_ran()));
  }
  if (settled.time <= until_) return;

  // What is on its way may be retracted or be for nobody. Only its receiver can tell whether
  // anything is left to do after `until`.
  if (ledger_.anything_in_flight()) return dispatcher_.forward_all();
  if (ledger_.all_idle() && pace_ >= until_ && (hold_ == kEndOfTime || held_))
    finish(held_ ? Status::stopped : Status::until, until_);
}

void Coordinator::look_for_breakpoints() {
  if (!monitor_.breakpoints().any_left()) return;
  const Ticks last = ledger_.settled() == kNever ? monitor_.last_ran() : kEndOfTime;
  auto hit = monitor_.breakpoints().advance(std::min({decided_, pause_, last}));
  if (!hit) return;
  pause_ = hit->time;
  hit_ = std::move(hit);
}

// True if it has led to a verdict.
bool Coordinator::take_finding() {
  const std::optional<Finding>& finding = monitor_.search().finding();
  if (!finding) return false;
  if (finding->kind != Finding::Kind::held) {
    fail(*finding);
    return true;
  }
  held_ = finding;
  if (monitor_.settings().finish != StopSettings::Finish::prospective) {
    finish(Status::stopped, finding->time);
    return true;
  }
  // Nobody has passed the furthest bound that was granted, so all can meet there.
  const Ticks meeting = last_instant_below(ledger_.highest_bound());
  until_ = std::min(until_, std::max({finding->time, meeting, monitor_.last_ran()}));
  reported_ = std::min(reported_, until_);
  monitor_.stop_searching();
  monitor_.advance(reported_);
  decided_ = monitor_.cleared();
  return false;
}

// Either way it fails only once something has run later, since the run may be quiescent instead.
bool Coordinator::gives_up() {
  if (!monitor_.settings().gives_up) return false;
  const Search& search = monitor_.search();
  if (const auto time = search.doomed_at(); time && monitor_.last_ran() > *time) {
    fail({Finding::Kind::doomed, *time});
    return true;
  }
  if (++judgments_ % kBetweenLooksForStarving != 0 && ledger_.settled() != kNever) return false;
  std::vector<Rank> read;
  Ticks time = ledger_.start();
  std::uint64_t calls = 0;
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    calls += ledger_[rank].effort.committed;
    if (!ledger_[rank].terms.read_by_conditions) continue;
    read.push_back(rank);
    time = std::max(time, last_ran_[rank]);
  }
  if (read.empty() || calls < kFewestCallsToStarve ||
      monitor_.last_ran() <= add(time, distance(ledger_.start(), time)) ||
      !search.is_at_rest_after(time) || !is_frozen(std::move(read))) {
    return false;
  }
  fail({Finding::Kind::starved, time});
  return true;
}

// Whether none of them, and nobody who can reach one, will ever run again.
bool Coordinator::is_frozen(std::vector<Rank> ranks) const {
  std::vector<bool> seen(ledger_.size());
  while (!ranks.empty()) {
    const Rank rank = ranks.back();
    ranks.pop_back();
    const Account& account = ledger_[rank];
    if (seen[rank] || account.resigned) continue;
    seen[rank] = true;
    if (account.absent ||
        std::min({account.next, account.uncommitted, account.withheld}) != kNever) {
      return false;
    }
    for (const Link& link : account.predecessors) ranks.push_back(link.peer);
  }
  return true;
}

void Coordinator::interrupt() {
  if (verdict_) return;
  if (decided_ < ledger_.start()) {
    verdict_.emplace().status = Status::interrupted;
    verdict_->time = ledger_.start();
  } else {
    finish(Status::interrupted, progress());
  }
}

void Coordinator::finish(Status status, Ticks time) {
  Verdict& verdict = verdict_.emplace();
  verdict.status = status;
  verdict.time = time;
  if (status == Status::stopped) verdict.finding = held_;
  monitor_.end_at(time);
}

void Coordinator::fail(Finding finding) {
  verdict_.emplace().time = finding.time;
  verdict_->finding = std::move(finding);
}

void Coordinator::fail() {
  Verdict& verdict = verdict_.emplace();
  verdict.time = fault_->tag.time;
  verdict.fault = fault_;
  verdict.faulty = faulty_;
  if (!fault_->runaway) return;
  std::vector<bool> spinning(ledger_.size());
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    spinning[rank] = last_spun_[rank] == verdict.time;
  }
  verdict.cycle = find_cycles(ledger_, spinning);
}

}  // namespace tactus::protocols
