#include "protocols/sync/propagation.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace tactus::protocols {

void Propagation::note_changes(const Ledger& ledger) {
  const auto note = [this](Rank rank) {
    if (!std::exchange(nodes_[rank].changed, true)) changed_.push_back(rank);
  };
  for (auto rank = static_cast<Rank>(nodes_.size()); rank < ledger.size(); ++rank) {
    nodes_.emplace_back();
    note(rank);
  }
  for (const Rank rank : ledger.changes()) note(rank);
}

// The horizons that a changed member held, and those relayed from them, are thrown away and taken
// afresh from their senders. Dijkstra's algorithm then settles them: a relayed bound is always
// above the horizon that it comes from.
void Propagation::update(const Ledger& ledger) {
  for (const Rank rank : changed_) mark_stale(ledger, rank, false);
  // NOLINTNEXTLINE(modernize-loop-convert): it grows on the way.
  for (std::size_t index = 0; index < stale_.size(); ++index)
    mark_stale(ledger, stale_[index], true);

  for (const Rank rank : stale_) nodes_[rank].horizon = kNever;
  for (const Rank rank : stale_) {
    nodes_[rank].stale = false;
    nodes_[rank].sender = kNobody;
    for (const Link& link : ledger[rank].predecessors) {
      relax(ledger, link.peer, {rank, link.lookahead, link.direct});
    }
    enlist(rank);
  }
  // A bound may also have fallen, as when a member joins.
  for (const Rank rank : changed_) {
    nodes_[rank].changed = false;
    for (const Link& link : ledger[rank].terms.successors) relax(ledger, rank, link);
    enlist(rank);
  }
  stale_.clear();
  changed_.clear();

  while (!frontier_.empty()) {
    std::ranges::pop_heap(frontier_, std::greater{});
    const auto [horizon, rank] = frontier_.back();
    frontier_.pop_back();
    if (horizon != nodes_[rank].horizon) continue;
    for (const Link& link : ledger[rank].terms.successors) relax(ledger, rank, link);
  }
}

void Propagation::mark_stale(const Ledger& ledger, Rank sender, bool only_relayed) {
  for (const Link& link : ledger[sender].terms.successors) {
    Node& node = nodes_[link.peer];
    if (node.sender != sender || node.stale || (only_relayed && !node.relayed)) continue;
    node.stale = true;
    stale_.push_back(link.peer);
  }
}

void Propagation::relax(const Ledger& ledger, Rank sender, const Link& link) {
  ++evaluations_;
  const Tag bound = ledger[sender].earliest_send(link, nodes_[sender].horizon, kinds_);
  Node& node = nodes_[link.peer];
  if (bound >= node.horizon) return;
  node.horizon = bound;
  node.sender = sender;
  node.relayed = bound < ledger[sender].earliest_send(link, kNever, kinds_);

  // Its own bounds fall only if such an arrival could bring a send forward.
  const Account& account = ledger[link.peer];
  const bool wakes = bound < account.next && bound < account.outlook.listens_until;
  if (wakes || (kinds_.conditional && bound < account.outlook.conditional)) {
    frontier_.emplace_back(bound, link.peer);
    std::ranges::push_heap(frontier_, std::greater{});
  }
}

void Propagation::enlist(Rank rank) {
  if (!std::exchange(nodes_[rank].candidate, true)) candidates_.push_back(rank);
}

std::int64_t Propagation::span_of(const Ledger& ledger, Rank rank) const {
  const Tag next = ledger[rank].next;
  return next < horizon(rank) ? count(distance(next.time, horizon(rank).time)) : 0;
}

// Two that bound each other share their lookaheads as a slack. One that has all of it runs while
// the other waits, and then hands all of it on, so they would take turns for ever. Cut back to the
// mean of their spans, they run side by side from the next round on.
Tag Propagation::even_share(const Ledger& ledger, const Grants& grants, Rank rank) const {
  const Rank sender = nodes_[rank].sender;
  if (sender == kNobody || nodes_[sender].sender != rank) return horizon(rank);
  const std::int64_t own = span_of(ledger, rank);
  const std::int64_t other = span_of(ledger, sender);
  const bool is_even_enough = other >= own - own / 5;
  if (is_even_enough || !grants.is_worth_cutting(rank, Ticks{own})) return horizon(rank);
  return {add(ledger[rank].next.time, Ticks{std::midpoint(own, other)}), 0};
}

void Propagation::offer(const Ledger& ledger, Grants& grants, Tag most) {
  // If not all may go, then those that would get furthest, and so give their receivers most.
  if (held_back_ > 1) {
    const std::size_t first = std::min(4 + held_back_ / 64, candidates_.size());
    std::ranges::partial_sort(candidates_, candidates_.begin() + first, std::greater{},
                              [&](Rank rank) { return span_of(ledger, rank); });
  }
  std::erase_if(candidates_, [&](Rank rank) {
    const auto wants = [&] {
      return grants.governs(rank) && ledger[rank].idle && ledger[rank].next < horizon(rank);
    };
    const bool may_wait = most == kNever && nodes_[rank].sender != kNobody;
    if (wants() && (!may_wait || !grants.awaits(rank, nodes_[rank].sender)))
      grants.offer(rank, {.horizon = std::min(even_share(ledger, grants, rank), most)});
    // One that something else holds back stays on the list.
    nodes_[rank].candidate = wants();
    return !nodes_[rank].candidate;
  });
  held_back_ = candidates_.size();
}

}  // namespace tactus::protocols
