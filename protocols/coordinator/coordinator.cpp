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

std::vector<AddressedGrant> Coordinator::decide() {
  judge();
  if (verdict_) return {};
  dispatcher_.set_bounds(std::min(after_instant(until_), fault_ ? after(fault_->tag) : kNever),
                         decided_);
  protocol_->decide(ledger_, dispatcher_);
  check(!ledger_.all_idle(), "some federate can always go on");
  return dispatcher_.take();
}

void Coordinator::judge() {
  const Tag settled = ledger_.settled();
  const Tag unknown = fault_ ? std::min(settled, fault_->tag) : settled;
  decided_ = std::max(decided_, std::min(instant_before(unknown), until_));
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
  if (ledger_.all_idle()) finish(Status::until, until_);
}

void Coordinator::interrupt() {
  if (verdict_) return;
  if (decided_ == kBeforeTime) {
    verdict_.emplace().status = Status::interrupted;
  } else {
    finish(Status::interrupted, progress());
  }
}

Ticks Coordinator::progress() const { return std::clamp(decided_, Ticks{0}, monitor_.last_ran()); }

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
