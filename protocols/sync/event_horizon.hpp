// Steinman's event horizon, as in Nicol, section 6.8: aggressive, but free of risk.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Each process runs on, saving states and withholding what it sends, until it reaches the least tag
// that it withholds: its local event horizon. The least of those is the global one. Calls below it
// commit and release their sends, which may roll a receiver back, but never need an anti-message.
class EventHorizon final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle()) return;
    Tag horizon = kNever;
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      // One that stopped short of its local horizon, or has mail, may yet send sooner.
      horizon = std::min({horizon, ledger[rank].withheld, ledger[rank].earliest_send({})});
    }
    grants.offer_all(ledger, {.horizon = horizon, .limit = kNever, .risk_free = true});
  }

  std::optional<std::string> objection(const Ledger& ledger, Rank rank) const override {
    const Terms& terms = ledger[rank].terms;
    if (terms.can_roll_back) return std::nullopt;
    return "it needs rollback, which federate \"" + terms.name + "\" lacks";
  }
};

}  // namespace tactus::protocols
