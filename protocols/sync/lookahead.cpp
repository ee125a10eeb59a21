#include "protocols/sync/lookahead.hpp"

#include <algorithm>
#include <functional>

namespace tactus::protocols {

// A process sends nothing before its next tag plus its lookahead, unless an arrival wakes it
// sooner; it then passes the bound on that arrival along, with its lookahead added. A horizon is
// the least bound over all paths, which Dijkstra's algorithm finds: bounds leave the heap in rising
// order, so the first that reaches a process is its horizon.
void Lookahead::decide(const Ledger& ledger, Grants& grants) {
  bounds_.clear();
  for (const auto& [next, rank] : ledger.by_next()) {
    bounds_.emplace_back(add(next, ledger[rank].terms.lookahead), rank);
  }
  std::ranges::make_heap(bounds_, std::greater{});
  horizons_.assign(ledger.size(), kNever);

  for (Rank unreached = ledger.size(); unreached > 0 && !bounds_.empty();) {
    std::ranges::pop_heap(bounds_, std::greater{});
    const auto [bound, sender] = bounds_.back();
    bounds_.pop_back();
    if (bound == kNever) break;
    for (const Rank rank : ledger[sender].terms.successors) {
      if (horizons_[rank] != kNever) continue;
      horizons_[rank] = bound;
      --unreached;
      if (ledger[rank].listening && bound < ledger[rank].next) {
        bounds_.emplace_back(add(bound, ledger[rank].terms.lookahead), rank);
        std::ranges::push_heap(bounds_, std::greater{});
      }
    }
  }

  for (const auto& [next, rank] : ledger.by_next()) {
    if (next < horizons_[rank]) grants.offer(rank, {.horizon = horizons_[rank]});
  }
}

}  // namespace tactus::protocols
