#include "protocols/ledger/waits.hpp"

#include <algorithm>
#include <functional>
#include <queue>

namespace tactus::protocols {
namespace {

Tag bound_of(const Ledger& ledger, const Link& from) {
  return add(ledger[from.peer].next, from.lookahead);
}

// The place of the predecessor with the least bound, if that is below `least`.
std::optional<std::size_t> nearest_link(const Ledger& ledger, const Account& account, Tag least) {
  std::optional<std::size_t> nearest;
  for (std::size_t place = 0; place < account.predecessors.size(); ++place) {
    const Tag bound = bound_of(ledger, account.predecessors[place]);
    if (bound >= least) continue;
    least = bound;
    nearest = place;
  }
  return nearest;
}

// Members that raise each other's horizons report too rarely for their times to tell which is
// nearest.
std::optional<std::size_t> shortest_link(const Ledger& ledger, const Account& account) {
  std::optional<std::size_t> shortest;
  for (std::size_t place = 0; place < account.predecessors.size(); ++place) {
    const Link& link = account.predecessors[place];
    if (bound_of(ledger, link) >= account.permit.ceiling) continue;
    if (!shortest || link.lookahead < account.predecessors[*shortest].lookahead) shortest = place;
  }
  return shortest;
}

}  // namespace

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
  return nearest_link(ledger, account, after(account.next));
}

std::optional<std::size_t> link_that_ends_permit(const Ledger& ledger, Rank rank) {
  const Account& account = ledger[rank];
  const Tag end = std::max(account.permit.horizon, account.permit.limit);
  if (account.permit.ceiling > end) return shortest_link(ledger, account);
  if (end <= account.next) return std::nullopt;
  // A permit may have been cut to half, so that its sender can run beside it.
  const Tag furthest = add(end, distance(account.next.time, end.time));
  const auto place = nearest_link(ledger, account, after(furthest));
  if (place && bound_of(ledger, account.predecessors[*place]) < end) return std::nullopt;
  return place;
}

bool has_outlived_permit(const Ledger& ledger, Rank rank) {
  const Permit& permit = ledger[rank].permit;
  return ledger.gvt() > std::max({permit.horizon, permit.limit, permit.ceiling});
}

}  // namespace tactus::protocols
