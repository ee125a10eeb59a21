// Time stepping with a future time list (Tay, Tan and Shenoy, "Piggy-Backed Time-Stepped Simulation
// with 'Super-Stepping'").
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Each ready message carries the times at which its sender and its receivers have work, which make
// up the future time list. The host goes to the first step on the list, and wakes and waits for
// only those listed in it. A step is as long as the least lookahead, so what is sent in one falls
// in a later one; with no lookahead, it is one tag.
class Piggyback final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    if (!ledger.all_idle()) return;
    const Ticks step = ledger.least_lookahead();
    const Tag first = ledger.gvt();
    const Tag end = step == Ticks{0} ? after(first) : Tag{next_multiple(first.time, step), 0};
    for (const auto& [next, rank] : ledger.by_next()) {
      if (next >= end) break;
      grants.offer(rank, {.horizon = end});
    }
  }
};

}  // namespace tactus::protocols
