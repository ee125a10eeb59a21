#include "protocols/ledger/waits.hpp"

#include <functional>
#include <queue>

namespace tactus::protocols {

std::vector<Rank> hindmost_at_work(const Ledger& ledger) {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Account& account = ledger[rank];
    if (account.idle || !account.present()) continue;
    if (!ranks.empty() && account.hold() < ledger[ranks[0]].hold()) ranks.clear();
    if (ranks.empty() || account.hold() == ledger[ranks[0]].hold()) ranks.push_back(rank);
  }
  return ranks;
}

std::vector<std::optional<Link>> find_waits(const Ledger& ledger) {
  std::vector<std::optional<Link>> waits(ledger.size());
  std::vector<Tag> reached(ledger.size(), kNever);
  using Visit = std::pair<Tag, Rank>;
  std::priority_queue<Visit, std::vector<Visit>, std::greater<>> visits;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Account& account = ledger[rank];
    if (!account.resigned && (!account.idle || account.absent))
      visits.emplace(reached[rank] = account.hold(), rank);
  }
  while (!visits.empty()) {
    const auto [tag, rank] = visits.top();
    visits.pop();
    if (tag != reached[rank]) continue;
    for (const Link& link : ledger[rank].terms.successors) {
      const Tag bound = add(tag, link.lookahead);
      const Account& next = ledger[link.peer];
      if (!next.idle || !next.present() || bound >= reached[link.peer]) continue;
      waits[link.peer] = Link{rank, link.lookahead, link.direct};
      visits.emplace(reached[link.peer] = bound, link.peer);
    }
  }
  return waits;
}

std::optional<std::size_t> binding_link(const Ledger& ledger, Rank rank) {
  const Account& account = ledger[rank];
  if (!account.idle || !account.present() || account.next == kNever) return std::nullopt;
  std::optional<std::size_t> binding;
  Tag least = after(account.next);
  for (std::size_t place = 0; place < account.predecessors.size(); ++place) {
    const Link& link = account.predecessors[place];
    const Tag bound = add(ledger[link.peer].next, link.lookahead);
    if (bound >= least) continue;
    least = bound;
    binding = place;
  }
  return binding;
}

}  // namespace tactus::protocols
