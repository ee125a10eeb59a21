#include "protocols/ledger/cycles.hpp"

namespace tactus::protocols {
namespace {

// The spinning members to which a path of one link or more leads from `start`.
std::vector<bool> reached_from(const Ledger& ledger, const std::vector<bool>& spinning,
                               Rank start) {
  std::vector<bool> reached(ledger.size());
  std::vector<Rank> frontier{start};
  while (!frontier.empty()) {
    const Terms& sender = ledger[frontier.back()].terms;
    frontier.pop_back();
    for (const auto& [to, lookahead, direct] : sender.successors) {
      if (lookahead != Ticks{0}) continue;  // What it sends there leaves the instant.
      if (!spinning[to] || reached[to]) continue;
      reached[to] = true;
      frontier.push_back(to);
    }
  }
  return reached;
}

}  // namespace

std::vector<Rank> find_cycles(const Ledger& ledger, const std::vector<bool>& spinning) {
  std::vector<bool> on_cycle(ledger.size());
  std::vector<bool> fed(ledger.size());
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (!spinning[rank]) continue;
    const auto reached = reached_from(ledger, spinning, rank);
    on_cycle[rank] = reached[rank];
    for (Rank other = 0; other < ledger.size(); ++other) fed[other] = fed[other] || reached[other];
  }
  std::vector<Rank> causes;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (spinning[rank] && (on_cycle[rank] || !fed[rank])) causes.push_back(rank);
  }
  return causes;
}

}  // namespace tactus::protocols
