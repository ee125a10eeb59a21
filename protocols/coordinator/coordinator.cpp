#include "protocols/coordinator/coordinator.hpp"

#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/ledger/cycles.hpp"

namespace tactus::protocols {

Coordinator::Coordinator(Ledger ledger, std::unique_ptr<Protocol> protocol, Monitor monitor,
                         std::optional<Ticks> until)
    : ledger_(std::move(ledger)),
      protocol_(std::move(protocol)),
      monitor_(std::move(monitor)),
      until_(until.value_or(kEndOfTime)),
      last_spun_(ledger_.size(), kBeforeTime) {}

void Coordinator::on_request(Rank rank, Request request) {
  ledger_.record_request(rank, request);
  dispatcher_.route(rank, request);
  monitor_.record(request.committed);
  last_spun_[rank] = request.committed.last_spun;
  auto& fault = request.committed.fault;
  if (fault && (!fault_ || fault->precedes(*fault_))) {
    fault_ = std::move(fault);
    faulty_ = rank;
  }
}

std::vector<AddressedGrant> Coordinator::decide(Seconds now) {
  ledger_.set_clock(now);
  judge();
  if (verdict_) return {};
  const Tag gvt = ledger_.gvt();
  const Tag bound = end();
  const bool awaits_member = !awaited().empty();
  dispatcher_.open(bound, decided_, gvt >= bound || gvt.time > last_allowed() || awaits_member);
  protocol_->decide(ledger_, dispatcher_);
  ledger_.forget_changes();
  auto grants = dispatcher_.close();
  check(!ledger_.all_idle() || awaits_member || gvt.time > pace_, "some federate can always go on");
  rounds_ +=
      std::ranges::any_of(grants, [](const auto& each) { return each.grant.permit.has_value(); });
  return grants;
}

Tag Coordinator::end() const {
  return std::min(after_instant(last_allowed()), fault_ ? after(fault_->tag) : kNever);
}

Ticks Coordinator::expect(Rank rank) {
  const Tag above = std::max(ledger_.highest_horizon(), after_instant(decided_));
  const Ticks time = above.microstep > 0 ? add(above.time, Ticks{1}) : above.time;
  ledger_.expect(rank, time);
  return time;
}

// Every earlier call has then committed, so the last values before its time are known.
std::vector<Rank> Coordinator::awaited() const {
  std::vector<Rank> ranks;
  const Tag settled = ledger_.settled();
  if (verdict_ || !is_start_up(settled) || settled.time > last_allowed()) return ranks;
  for (const auto& [next, rank] : ledger_.by_next()) {
    if (next != settled) break;
    if (ledger_[rank].absent && next < end()) ranks.push_back(rank);
  }
  return ranks;
}

void Coordinator::admit(Rank rank) {
  ledger_.admit(rank);
  dispatcher_.release_retained(rank);
}

void Coordinator::drop(Rank rank) {
  Request request;
  request.committed.resigned = true;
  request.effort = ledger_[rank].effort;
  if (!ledger_[rank].resigned) on_request(rank, std::move(request));
}

Counters Coordinator::counters() const {
  Counters all = protocol_->counters();
  all.emplace(all.begin(), "rounds", rounds_);
  return all;
}

void Coordinator::judge() {
  const Tag settled = ledger_.settled();
  const Tag unknown = fault_ ? std::min(settled, fault_->tag) : settled;
  // A federate may yet join at any time that the wall clock has not reached.
  const Ticks most = settled == kNever ? until_ : last_allowed();
  decided_ = std::max(decided_, std::min(instant_before(unknown), most));
  if (const auto stop = monitor_.search(decided_)) return finish(Status::stopped, *stop);

  // Waiting for the whole of a fault's tag makes the choice among several faults repeatable.
  if (fault_) {
    if (settled > fault_->tag) fail();
    return;
  }
  if (settled == kNever) return finish(Status::quiescent, monitor_.last_ran());
  if (settled.time <= until_) return;

  // What is on its way may be retracted or be for nobody. Only its receiver can tell whether
  // anything is left to do after `until`.
  if (ledger_.anything_in_flight()) return dispatcher_.forward_all();
  if (ledger_.all_idle() && pace_ >= until_) finish(Status::until, until_);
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

Ticks Coordinator::progress() const {
  return std::clamp(decided_, ledger_.start(), monitor_.last_ran());
}

void Coordinator::finish(Status status, Ticks time) {
  Verdict& verdict = verdict_.emplace();
  verdict.status = status;
  verdict.time = time;
  verdict.measures = monitor_.measures_at(time);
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
