// YAWNS, as in Nicol, sections 5 and 6.7.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// At a barrier every message has been sent ahead, and each process offers the time of its next one
// on the condition that it gets no more. Nobody can be first to send below the least offer, so
// every event before it is safe.
class Yawns final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle()) return;
    Tag window = kNever;
    for (const auto& [next, rank] : ledger.by_next()) {
      window = std::min(window,
                        ledger[rank].earliest_send({.unconditional = true, .conditional = true}));
    }
    grants.offer_all_with_work_before(ledger, window);
  }
};

}  // namespace tactus::protocols
