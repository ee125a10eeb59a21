#include "protocols/coordinator/dispatcher.hpp"

#include <algorithm>

namespace tactus::protocols {
namespace {

// More than this for one member goes on without waiting for a permit, so the RTI stays small.
constexpr std::size_t kMostHeld = std::size_t{1} << 20;

// How long a member at rest may go without a grant that would only let it commit.
constexpr Seconds kBetweenCommits = 2e-3;
// The same for one that would only let it perform its side effects.
constexpr Seconds kBetweenReminders = 50e-3;

// A checkpoint waits until every permit is used up, so none should last much longer than this.
constexpr Seconds kLongestPermit = 0.25;

// A pause is told only of the changes that at least halve it, so that a few grants do for it.
bool shortens_pause(const Account& account, const Permit& permit) {
  if (permit.restraint != account.permit.restraint || permit.scale < account.permit.scale) {
    return true;
  }
  const Tag next = account.outlook.next;
  const Tag last = std::min(account.latest, next);
  const std::int64_t before = account.permit.error_potential(last, next);
  return permit.floor > account.permit.floor && permit.error_potential(last, next) <= before / 2;
}

// Whether the member would run a call sooner with this permit than with its last.
bool lets_go_on(const Account& account, const Permit& permit, Ticks decided) {
  if (account.pausing) return shortens_pause(account, permit);
  if (!account.idle) {
    return permit.restraint != Restraint::none && permit.floor > account.permit.floor;
  }
  // It cannot rest within the very instant that it needs decided.
  if (account.needs_decided > decided && account.next.time > account.needs_decided) return false;
  if (account.next < permit.horizon) return true;
  if (account.next < permit.limit) return !account.saturated;
  return account.next < permit.ceiling &&
         (account.next >= account.permit.ceiling || account.needs_decided != kBeforeTime);
}

Ticks twice(Ticks ticks) { return add(ticks, ticks); }

}  // namespace

Dispatcher::Dispatcher(Ledger& ledger) : ledger_(ledger), desks_(ledger.size()) {
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    commits_are_urgent_ = commits_are_urgent_ || !ledger[rank].terms.overrun;
  }
}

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

// The span doubles while it is what stops the member, and halves when the member fills up first or
// takes too long.
void Dispatcher::adapt_span(Desk& desk, const Request& request) {
  if (request.stance != Stance::waiting) return;
  note_pace(desk, request);
  if (request.saturated || request.needs_decided != kBeforeTime || desk.lasted > kLongestPermit) {
    desk.span = Ticks{count(desk.span) / 2 + 1};
  } else if (request.outlook.next >= desk.reach && request.outlook.next != kNever) {
    desk.span = twice(std::max(desk.span, distance(desk.from, request.outlook.next.time)));
  }
  desk.reach = kNever;
}

void Dispatcher::open(Tag end, Ticks decided, bool held_up) {
  end_ = end;
  decided_ = decided;
  held_up_ = held_up;
  were_all_idle_ = ledger_.all_idle();
  holds_back_ = false;
  shorten_line();
}

std::vector<AddressedGrant> Dispatcher::close() {
  // Steps that a protocol insists on may go round and round while time waits for a commit.
  const bool stuck =
      were_all_idle_ && std::exchange(gvt_when_idle_, ledger_.gvt()) == ledger_.gvt();
  if (ledger_.all_resting() || stuck) {
    for (const auto& [rank, permit] : put_off_) grant(rank, permit);
  }
  put_off_.clear();
  if (ledger_.clock() - reminded_at_ >= kBetweenReminders) remind_of_actions();
  return std::exchange(grants_, {});
}

void Dispatcher::remind_of_actions() {
  reminded_at_ = ledger_.clock();
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    const Account& account = ledger_[rank];
    if (account.present() && account.first_action <= decided_ &&
        account.grants_seen == account.grants_sent) {
      grant(rank, std::nullopt);
    }
  }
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
  if (!account.terms.overrun || no_overrun_)
    bound = std::min(bound, after_instant(add(decided_, Ticks{1})));
  if (!account.terms.speculates()) {
    permit.limit = kStartUp;
    permit.restraint = Restraint::none;
  }
  // A protocol bounds what is yet to be sent, which leaves out what has been and is withheld.
  permit.horizon = std::min({permit.horizon, bound, ledger_.least_withheld()});
  permit.limit = std::min(permit.limit, bound);
  permit.ceiling = std::min(permit.ceiling, bound);
  // While other protocols hold time still, steps that lead nowhere would only take the processor.
  if (!always || (!were_all_idle_ && permit.horizon <= account.permit.horizon)) {
    const Use use = use_of(rank, permit);
    if (use == Use::later) put_off_.emplace_back(rank, permit);
    if (use != Use::now) return;
  }

  desk.reach = std::max({permit.horizon, permit.limit, permit.ceiling}) == reach ? reach : kNever;
  desk.from = from.time;
  grant(rank, permit);
}

Dispatcher::Use Dispatcher::use_of(Rank rank, const Permit& permit) const {
  const Account& account = ledger_[rank];
  const bool optimistic = permit.limit != kStartUp;
  // A straggler gets dearer by the hop.
  if (optimistic && desks_[rank].holds_events) return Use::now;
  if (account.grants_seen != account.grants_sent) return Use::none;
  if (!optimistic && account.permit.limit != kStartUp) return Use::now;
  if (lets_go_on(account, permit, decided_)) return Use::now;
  if (account.withheld != kNever && permit.horizon > account.permit.horizon) return Use::now;
  if (account.uncommitted >= std::min(permit.horizon, account.outlook.next)) return Use::none;
  const bool can_wait = account.rests() && !account.saturated && !commits_are_urgent_ &&
                        !no_overrun_ && ledger_.clock() - desks_[rank].granted_at < kBetweenCommits;
  return can_wait ? Use::later : Use::now;
}

void Dispatcher::fetch_from(const std::vector<Rank>& ranks) {
  for (const Rank rank : ranks) {
    if (!desks_[rank].details) grant(rank, std::nullopt);
  }
}

void Dispatcher::forward_all() {
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    if (!desks_[rank].held.empty()) grant(rank, std::nullopt);
  }
}

void Dispatcher::ask_to_save(Rank rank) {
  grant(rank, std::nullopt);
  grants_.back().grant.save = true;
}

void Dispatcher::forget(Rank rank) {
  desks_[rank] = {};
  std::erase_if(grants_, [&](const AddressedGrant& each) { return each.rank == rank; });
}

void Dispatcher::grant(Rank rank, std::optional<Permit> permit) {
  if (ledger_[rank].away) return;
  Desk& desk = desks_[rank];
  grants_.push_back({rank,
                     {permit, decided_, std::exchange(desk.held, {}),
                      std::exchange(desk.departed, {}), details_}});
  desk.details = details_;
  desk.granted_at = ledger_.clock();
  if (permit) desk.awaits_since.reset();
  desk.held_bytes = 0;
  desk.holds_events = false;
  ledger_.record_grant(rank, permit);
}

}  // namespace tactus::protocols
