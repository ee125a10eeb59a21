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
  for (Batch& batch : request.batches) {
    const Rank to = std::exchange(batch.peer, from);
    if (ledger_[to].absent) desks_[to].retainer.add(from, batch, add(decided_, Ticks{1}));
    if (ledger_[to].present()) hold(to, std::move(batch));
  }
  if (request.committed.resigned) see_off(from);
}

void Dispatcher::hold(Rank to, Batch batch) {
  Desk& desk = desks_[to];
  desk.held_bytes += sizeof(Batch) + batch.items.size() * sizeof(Item) + batch.payloads.size();
  desk.holds_events = desk.holds_events || !batch.items.empty();
  desk.held.push_back(std::move(batch));
  if (desk.held_bytes > kMostHeld) grant(to, std::nullopt);
}

// It may close its direct links only when all that it sent there has come, so its receivers are
// asked.
void Dispatcher::see_off(Rank rank) {
  desks_[rank] = {};
  for (const Link& link : ledger_[rank].predecessors) {
    if (link.direct) desks_[link.peer].departed.push_back(rank);
  }
  for (const Link& link : ledger_[rank].terms.successors) {
    if (link.direct && !desks_[link.peer].held.empty()) grant(link.peer, std::nullopt);
  }
}

void Dispatcher::release_retained(Rank rank) {
  for (Batch& batch : desks_[rank].retainer.release(ledger_[rank].next.time)) {
    ledger_.record_batch(batch.peer, rank, batch.least);
    // Its start has not gone out yet, so nothing may be forwarded.
    desks_[rank].held.push_back(std::move(batch));
  }
}

// The span doubles while it is what stops the member, and halves when the member fills up first.
void Dispatcher::adapt_span(Desk& desk, const Request& request) {
  if (!request.waiting) return;
  if (request.saturated || request.needs_decided != kBeforeTime) {
    desk.span = Ticks{count(desk.span) / 2 + 1};
  } else if (request.outlook.next >= desk.reach && request.outlook.next != kNever) {
    desk.span = twice(std::max(desk.span, distance(desk.from, request.outlook.next.time)));
  }
  desk.reach = kNever;
}

void Dispatcher::set_bounds(Tag end, Ticks decided, bool held_up) {
  end_ = end;
  decided_ = decided;
  held_up_ = held_up;
}

void Dispatcher::offer(Rank rank, Permit permit) { propose(rank, permit, false); }
void Dispatcher::give(Rank rank, Permit permit) { propose(rank, permit, !held_up_); }

void Dispatcher::propose(Rank rank, Permit permit, bool always) {
  const Account& account = ledger_[rank];
  if (!account.present()) return;
  Desk& desk = desks_[rank];
  Tag from = account.next;
  if (from == kNever) from = std::max(account.latest, ledger_.settled());
  if (from == kNever) from = account.latest;
  Tag reach = add(from, std::max(desk.span, twice(ledger_.least_lookahead())));
  if (always && permit.horizon != kNever) reach = std::max(reach, permit.horizon);

  Tag bound = std::min(end_, reach);
  if (!account.terms.overrun) bound = std::min(bound, after_instant(add(decided_, Ticks{1})));
  if (!account.terms.overrun || !account.terms.can_roll_back) permit.limit = kStartUp;
  permit.horizon = std::min(permit.horizon, bound);
  permit.limit = std::min(permit.limit, bound);
  permit.ceiling = std::min(permit.ceiling, bound);
  if (!always && !has_use_for(rank, permit)) return;

  desk.reach = std::max({permit.horizon, permit.limit, permit.ceiling}) == reach ? reach : kNever;
  desk.from = from.time;
  grant(rank, permit);
}

bool Dispatcher::has_use_for(Rank rank, const Permit& permit) const {
  const Account& account = ledger_[rank];
  const bool optimistic = permit.limit != kStartUp;
  if (optimistic && desks_[rank].holds_events) return true;  // A straggler gets dearer by the hop.
  if (account.grants_seen != account.grants_sent) return false;
  if (account.uncommitted < std::min(permit.horizon, account.outlook.next)) return true;
  if (!account.idle || account.needs_decided > decided_) return false;
  if (account.next < permit.horizon) return true;
  if (account.next < permit.limit) return !account.saturated;
  return account.next < permit.ceiling &&
         (account.next >= account.permit.ceiling || account.needs_decided != kBeforeTime);
}

void Dispatcher::forward_all() {
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    if (!desks_[rank].held.empty()) grant(rank, std::nullopt);
  }
}

void Dispatcher::grant(Rank rank, std::optional<Permit> permit) {
  Desk& desk = desks_[rank];
  grants_.push_back(
      {rank, {permit, decided_, std::exchange(desk.held, {}), std::exchange(desk.departed, {})}});
  desk.held_bytes = 0;
  desk.holds_events = false;
  ledger_.record_grant(rank, permit);
}

}  // namespace tactus::protocols
