// Chandy and Sherman's conditional events, as in Nicol, section 6.6.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Each process offers the least time at which one of its conditional events could touch another. A
// global reduction delivers the least offer to all processes, and all run up to it. It knows one
// lookahead for the whole federation and no links; a conditional promise is what makes a process's
// earlier events unconditional.
class ConditionalEvents final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle()) return;
    const Link anywhere{.lookahead = ledger.least_lookahead()};
    Tag least = kNever;
    for (const auto& [next, rank] : ledger.by_next()) {
      least = std::min(least, ledger[rank].earliest_send(anywhere, kNever, {.conditional = true}));
    }
    grants.give_all(ledger, {.horizon = least});
  }
};

}  // namespace tactus::protocols
