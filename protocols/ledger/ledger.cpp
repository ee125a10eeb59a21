#include "protocols/ledger/ledger.hpp"

#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/ledger/ranges.hpp"

namespace tactus::protocols {
namespace {

// A member whose tag is kNever is in no queue.
void move_in(Ledger::Queue& queue, Rank rank, Tag& tag, Tag to) {
  if (tag == to) return;
  if (tag != kNever) queue.erase({tag, rank});
  if (to != kNever) queue.insert({to, rank});
  tag = to;
}

// Of a member that runs nothing before `next`, whatever arrives.
Outlook deaf_until(Tag next) {
  Outlook outlook;
  outlook.next = next;
  outlook.listens_until = kStartUp;
  return outlook;
}

}  // namespace

Tag Account::earliest_send(Kinds kinds) const {
  Tag least = kNever;
  for (const Link& link : terms.successors)
    least = std::min(least, earliest_send(link, kNever, kinds));
  return least;
}

Ledger::Ledger(std::vector<Terms> terms, Ticks start)
    : start_(start), accounts_(terms.size()), inbound_(terms.size()), busy_(terms.size()) {
  const bool linked =
      std::ranges::any_of(terms, [](const Terms& each) { return !each.successors.empty(); });
  const auto note = [this](Ticks lookahead) {
    least_lookahead_ = std::min(least_lookahead_, lookahead);
    greatest_lookahead_ = std::max(greatest_lookahead_, lookahead);
  };
  for (Rank rank = 0; rank < size(); ++rank) {
    Account& account = accounts_[rank];
    account.terms = std::move(terms[rank]);
    if (!linked && !account.terms.bystander) note(account.terms.lookahead);
    for (const Link& link : account.terms.successors) {
      note(link.lookahead);
      accounts_[link.peer].predecessors.push_back({rank, link.lookahead, link.direct});
    }
    account.next = kNever;
    account.absent = account.terms.joins_at.has_value();
    account.resigned = account.terms.bystander;
    set_stance(account, account.present() ? Stance::running : Stance::waiting);
    expect(rank, account.resigned ? kEndOfTime : account.terms.joins_at.value_or(start));
    account.permit.horizon = start_up_at(start);
  }
}

void Ledger::expect(Rank rank, Ticks time) {
  accounts_[rank].outlook = deaf_until(time == kEndOfTime ? kNever : start_up_at(time));
  update_next(rank);
}

void Ledger::admit(Rank rank) {
  Account& account = accounts_[rank];
  account.absent = false;
  account.permit.horizon = account.next;
  // It may now run its start-up, so the run can no longer be held before that instant.
  highest_bound_ = std::max(highest_bound_, after_instant(account.next.time));
  set_stance(account, Stance::running);
}

// What the old process had promised may have rested on calls that are now undone.
void Ledger::replace(Rank rank, Tag horizon) {
  Account& account = accounts_[rank];
  Inbound& inbound = inbound_[rank];
  for (const InFlight& batch : inbound.in_flight) --accounts_[batch.from].unreceived;
  in_flight_ -= inbound.in_flight.size();
  inbound = {};
  account.outlook = {};
  account.outlook.next = std::max(horizon, account.hold());
  account.arriving = kNever;
  account.away = true;
  account.grants_sent = account.grants_seen = 0;
  account.permit = {.horizon = std::max(horizon, start_up_at(start_))};
  highest_horizon_ = std::max(highest_horizon_, horizon);
  highest_bound_ = std::max(highest_bound_, horizon);
  set_stance(account, Stance::running);
  update_next(rank);
}

void Ledger::record_request(Rank rank, const Request& request) {
  Account& account = accounts_[rank];
  check(!account.resigned, "no request follows a resignation");
  check(request.grants_seen <= account.grants_sent, "only a grant that was sent is seen");
  check_ranges(request);
  // A direct batch may arrive before the RTI has heard of it. Its sender's old outlook covers it.
  // One that has resigned on its way through a journal leaves earlier events unread.
  check(request.outlook.next >= account.next || request.committed.resigned ||
            std::ranges::any_of(account.predecessors, &Link::direct),
        "a federate's time goes back only for a counted arrival");
  for (const Batch& batch : request.batches) {
    check(std::ranges::binary_search(account.terms.successors, batch.peer, {}, &Link::peer),
          "events travel on declared links");
    record_batch(rank, batch.peer, batch.least);
  }
  record_receipts(rank, request);

  account.resigned = request.committed.resigned;
  account.absent = account.away = false;
  account.outlook = account.resigned ? deaf_until(kNever) : request.outlook;
  account.latest = request.latest;
  move_in(by_withheld_, rank, account.withheld, account.resigned ? kNever : request.withheld);
  account.needs_decided = request.needs_decided;
  account.saturated = request.saturated;
  account.forecast = request.forecast;
  account.effort = request.effort;
  account.first_action = request.first_action;
  account.grants_seen = request.grants_seen;
  move_in(by_uncommitted_, rank, account.uncommitted,
          account.resigned ? kNever : request.uncommitted);
  const bool up_to_date = account.grants_seen == account.grants_sent;
  const Stance stance = up_to_date ? request.stance : Stance::running;
  set_stance(account, account.resigned ? Stance::waiting : stance);
  update_next(rank);
}

void Ledger::record_grant(Rank rank, const std::optional<Permit>& permit) {
  Account& account = accounts_[rank];
  ++account.grants_sent;
  set_stance(account, Stance::running);
  if (!permit) return;
  account.permit = *permit;
  highest_horizon_ = std::max({highest_horizon_, permit->horizon, permit->ceiling});
  highest_bound_ = std::max({highest_bound_, highest_horizon_, permit->limit});
}

void Ledger::record_batch(Rank from, Rank to, Tag least) {
  if (!accounts_[to].present()) return;
  Counts& link = inbound_[to].links[from];
  if (++link.sent <= link.received) return;
  inbound_[to].in_flight.push_back({from, link.sent, least});
  ++in_flight_;
  ++accounts_[from].unreceived;
  accounts_[to].arriving = std::min(accounts_[to].arriving, least);
  update_next(to);
}

void Ledger::record_receipts(Rank rank, const Request& request) {
  if (request.receipts.empty() && !request.committed.resigned) return;
  Inbound& inbound = inbound_[rank];
  for (const Receipt& receipt : request.receipts) {
    inbound.links[receipt.from].received = receipt.batches;
  }
  Tag& arriving = accounts_[rank].arriving = kNever;
  in_flight_ -= std::erase_if(inbound.in_flight, [&](const InFlight& batch) {
    if (request.committed.resigned || batch.number <= inbound.links[batch.from].received) {
      --accounts_[batch.from].unreceived;
      return true;
    }
    arriving = std::min(arriving, batch.least);
    return false;
  });
}

void Ledger::update_next(Rank rank) {
  Account& account = accounts_[rank];
  move_in(by_next_, rank, account.next, earliest_call(account.outlook, account.arriving));
  changes_.push_back(rank);
}

void Ledger::set_stance(Account& account, Stance stance) {
  busy_ += account.idle;
  pausing_ -= account.pausing;
  account.idle = stance == Stance::waiting;
  account.pausing = stance == Stance::pausing;
  busy_ -= account.idle;
  pausing_ += account.pausing;
}

}  // namespace tactus::protocols
