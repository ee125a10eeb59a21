// The incremental horizons, against shortest paths from scratch.
#include "protocols/sync/propagation.hpp"

#include <gtest/gtest.h>

#include "tests/simulation/dice.hpp"

namespace tactus::protocols {
namespace {

using simulation::Dice;

// By Bellman and Ford.
std::vector<Tag> from_scratch(const Ledger& ledger, Kinds kinds) {
  std::vector<Tag> horizons(ledger.size(), kNever);
  for (Rank pass = 0; pass <= ledger.size(); ++pass) {
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      for (const Link& link : ledger[rank].terms.successors) {
        horizons[link.peer] =
            std::min(horizons[link.peer], ledger[rank].earliest_send(link, horizons[rank], kinds));
      }
    }
  }
  return horizons;
}

// The links are direct, since the ledger then lets a member's time go either way.
std::vector<Terms> random_graph(Dice& dice) {
  std::vector<Terms> all(dice.between(2, 9));
  const int density = dice.one_of({15, 30, 70});
  for (Rank from = 0; from < all.size(); ++from) {
    for (Rank to = 0; to < all.size(); ++to) {
      if (to == from || (to != (from + 1) % all.size() && !dice.percent(density))) continue;
      all[from].successors.push_back({to, Ticks{dice.one_of({0, 0, 1, 3, 10})}, true});
    }
  }
  return all;
}

Request random_request(Dice& dice, const Terms& terms) {
  const auto some_tag = [&] { return Tag{Ticks{dice.between(0, 40)}, dice.between(0, 1)}; };
  Request request;
  Outlook& outlook = request.outlook;
  outlook.next = dice.percent(25) ? kNever : some_tag();
  outlook.listens_until = dice.one_of({kNever, kNever, kStartUp, some_tag()});
  outlook.lookahead = Ticks{dice.one_of({0, 0, 5})};
  if (dice.percent(30)) outlook.quiet_until = some_tag();
  if (dice.percent(30)) outlook.conditional = dice.one_of({kNever, some_tag()});
  outlook.by_appointment = dice.percent(30);
  for (const Link& link : terms.successors) {
    if (dice.percent(70)) outlook.appointments.push_back({link.peer, some_tag()});
    if (dice.percent(5)) request.batches.push_back({link.peer, some_tag(), {}, {}});
  }
  return request;
}

void update(Propagation& network, Ledger& ledger) {
  network.note_changes(ledger);
  network.update(ledger);
  ledger.forget_changes();
}

TEST(Propagation, EqualsShortestPathsFromScratchAfterEveryChange) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Dice dice(seed);
    const Kinds kinds{dice.percent(50), dice.percent(50), dice.percent(50)};
    Ledger ledger(random_graph(dice));
    Propagation network(kinds);
    std::vector<std::vector<std::uint64_t>> sent(ledger.size(),
                                                 std::vector<std::uint64_t>(ledger.size()));
    for (int round = 0; round < 60; ++round) {
      for (int left = dice.between(1, 3); left > 0; --left) {
        const Rank rank = dice.below(ledger.size());
        Request request = random_request(dice, ledger[rank].terms);
        for (const Batch& batch : request.batches) ++sent[rank][batch.peer];
        for (const Link& link : ledger[rank].predecessors) {
          request.receipts.push_back({link.peer, sent[link.peer][rank]});
        }
        ledger.record_request(rank, request);
      }
      update(network, ledger);
      const std::vector<Tag> expected = from_scratch(ledger, kinds);
      for (Rank rank = 0; rank < ledger.size(); ++rank) {
        ASSERT_EQ(network.horizon(rank), expected[rank]) << "seed " << seed << ", round " << round;
      }
    }
  }
}

// The bounds worked out while each member of a ring takes one step.
std::uint64_t work_of_a_step(Rank size) {
  std::vector<Terms> terms(size);
  for (Rank rank = 0; rank < size; ++rank) terms[rank].successors = {{(rank + 1) % size, Ticks{1}}};
  Ledger ledger(std::move(terms));
  Propagation network({.unconditional = true, .conditional = true});
  const auto step_to = [&](Ticks time) {
    Request request;
    request.outlook.next = {time, 0};
    request.outlook.listens_until = kStartUp;
    for (Rank rank = 0; rank < size; ++rank) {
      ledger.record_request(rank, request);
      update(network, ledger);
    }
    return network.evaluations();
  };
  const std::uint64_t before = step_to(Ticks{0});
  return step_to(Ticks{5}) - before;
}

TEST(Propagation, TheWorkOfARequestDoesNotGrowWithARingOfDeafMembers) {
  // The one link of the member that changed, once from each end.
  for (const Rank size : {4, 64, 1024}) EXPECT_EQ(work_of_a_step(size), 2 * size);
}

}  // namespace
}  // namespace tactus::protocols
