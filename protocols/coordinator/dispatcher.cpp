#include "protocols/coordinator/dispatcher.hpp"

#include <algorithm>

namespace tactus::protocols {
namespace {

// More than this for one member goes on without waiting for a permit, so the RTI stays small.
constexpr std::size_t kMostHeld = std::size_t{1} << 20;

Ticks twice(Ticks ticks) { return add(ticks, ticks); }

}  // namespace

Dispatcher::Dispatcher(Ledger& ledger) : ledger_(ledger), desks_(ledger.size()) {}

void Dispatcher::route(Rank from, Request& request) {
  adapt_span(desks_[from], request);
  if (request.committed.resigned) desks_[from] = {};
  for (Batch& batch : request.batches) {
    const Rank to = std::exchange(batch.peer, from);
    if (ledger_[to].resigned) continue;
    Desk& desk = desks_[to];
    desk.held_bytes += sizeof(Batch) + batch.items.size() * sizeof(Item) + batch.payloads.size();
    desk.held.push_back(std::move(batch));
    if (desk.held_bytes > kMostHeld) grant(to, std::nullopt);
  }
}

// The span doubles while it is what stops the member, and halves when the member fills up first.
void Dispatcher::adapt_span(Desk& desk, const Request& request) {
  if (!request.waiting) return;
  if (request.saturated || request.needs_decided != kBeforeTime) {
    desk.span = Ticks{count(desk.span) / 2 + 1};
  } else if (request.next >= desk.reach && request.next != kNever) {
    desk.span = twice(std::max(desk.span, distance(desk.from, request.next.time)));
  }
  desk.reach = kNever;
}

void Dispatcher::set_bounds(Tag end, Ticks decided) {
  end_ = end;
  decided_ = decided;
}

void Dispatcher::offer(Rank rank, Permit permit) {
  const Account& account = ledger_[rank];
  if (account.resigned) return;
  Desk& desk = desks_[rank];
  const Tag reach = add(account.next, std::max(desk.span, twice(ledger_.least_lookahead())));
  Tag bound = std::min(end_, reach);
  if (!account.terms.overrun) bound = std::min(bound, after_instant(add(decided_, Ticks{1})));
  if (!account.terms.overrun || !account.terms.can_roll_back) permit.limit = kStartUp;
  permit.horizon = std::min(permit.horizon, bound);
  permit.limit = std::min(permit.limit, bound);
  if (!has_use_for(rank, permit)) return;

  desk.reach = std::max(permit.horizon, permit.limit) == reach ? reach : kNever;
  desk.from = account.next.time;
  grant(rank, permit);
}

bool Dispatcher::has_use_for(Rank rank, const Permit& permit) const {
  const Account& account = ledger_[rank];
  const bool optimistic = permit.limit != kStartUp;
  if (optimistic && !desks_[rank].held.empty()) return true;  // A straggler gets dearer by the hop.
  if (account.grants_seen != account.grants_sent) return false;
  if (account.uncommitted < std::min(permit.horizon, account.reported)) return true;
  if (!account.idle || account.needs_decided > decided_) return false;
  return account.next < permit.horizon || (account.next < permit.limit && !account.saturated);
}

void Dispatcher::forward_all() {
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    if (!desks_[rank].held.empty()) grant(rank, std::nullopt);
  }
}

void Dispatcher::grant(Rank rank, std::optional<Permit> permit) {
  Desk& desk = desks_[rank];
  grants_.push_back({rank, {permit, decided_, std::exchange(desk.held, {})}});
  desk.held_bytes = 0;
  ledger_.record_grant(rank);
}

}  // namespace tactus::protocols
