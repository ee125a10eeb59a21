#include "protocols/ledger/ledger.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

// A member whose tag is kNever is in no queue.
void move_in(Ledger::Queue& queue, Rank rank, Tag& tag, Tag to) {
  if (tag == to) return;
  if (tag != kNever) queue.erase({tag, rank});
  if (to != kNever) queue.insert({to, rank});
  tag = to;
}

}  // namespace

Ledger::Ledger(std::vector<Terms> terms) : inbound_(terms.size()), busy_(terms.size()) {
  const bool linked =
      std::ranges::any_of(terms, [](const Terms& each) { return !each.successors.empty(); });
  for (Terms& each : terms) {
    if (!linked || !each.successors.empty()) {
      least_lookahead_ = std::min(least_lookahead_, each.lookahead);
    }
    by_next_.insert({kStartUp, size()});
    accounts_.push_back({.terms = std::move(each)});
  }
}

void Ledger::record_request(Rank rank, const Request& request) {
  Account& account = accounts_[rank];
  check(!account.resigned, "no request follows a resignation");
  check(request.grants_seen <= account.grants_sent, "only a grant that was sent is seen");
  check(request.next >= account.next, "a federate's time goes back only for a counted arrival");
  for (const Batch& batch : request.batches) record_batch(rank, batch);
  record_receipts(rank, request);

  account.resigned = request.committed.resigned;
  account.reported = account.resigned ? kNever : request.next;
  account.needs_decided = request.needs_decided;
  account.listening = request.listening && !account.resigned;
  account.saturated = request.saturated;
  account.grants_seen = request.grants_seen;
  move_in(by_uncommitted_, rank, account.uncommitted,
          account.resigned ? kNever : request.uncommitted);
  set_idle(account,
           account.resigned || (request.waiting && account.grants_seen == account.grants_sent));
  update_next(rank);
}

void Ledger::record_grant(Rank rank) {
  ++accounts_[rank].grants_sent;
  set_idle(accounts_[rank], false);
}

void Ledger::record_batch(Rank from, const Batch& batch) {
  check(std::ranges::binary_search(accounts_[from].terms.successors, batch.peer),
        "events travel on declared links");
  if (accounts_[batch.peer].resigned) return;
  Inbound& inbound = inbound_[batch.peer];
  inbound.in_flight.push_back({from, ++inbound.links[from].sent, batch.least});
  ++in_flight_;
  inbound.least = std::min(inbound.least, batch.least);
  update_next(batch.peer);
}

void Ledger::record_receipts(Rank rank, const Request& request) {
  if (request.receipts.empty() && !request.committed.resigned) return;
  Inbound& inbound = inbound_[rank];
  for (const Receipt& receipt : request.receipts) {
    inbound.links[receipt.from].received = receipt.batches;
  }
  in_flight_ -= std::erase_if(inbound.in_flight, [&](const InFlight& batch) {
    return request.committed.resigned || batch.number <= inbound.links[batch.from].received;
  });
  inbound.least = kNever;
  for (const InFlight& batch : inbound.in_flight) {
    inbound.least = std::min(inbound.least, batch.least);
  }
}

void Ledger::update_next(Rank rank) {
  Account& account = accounts_[rank];
  move_in(by_next_, rank, account.next,
          std::min(account.reported, account.listening ? inbound_[rank].least : kNever));
}

void Ledger::set_idle(Account& account, bool idle) {
  if (account.idle == idle) return;
  account.idle = idle;
  busy_ = idle ? busy_ - 1 : busy_ + 1;
}

}  // namespace tactus::protocols
