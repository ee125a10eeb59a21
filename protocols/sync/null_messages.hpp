// Chandy, Misra and Bryant's null messages, as in Nicol, section 6.1. The protocol itself is its
// federate half, engine/link_clocks.hpp.
#pragma once

#include "protocols/sync/propagation.hpp"

namespace tactus::protocols {

// Processes raise each other's horizons over direct links. The RTI only counts their batches, which
// lets it end the run exactly, and lifts the ceiling that bounds their overrun.
//
// Null messages cross a gap by one lookahead at a time, and with none they never do. So processes
// give up after a few that lead to no call, and once all wait the RTI moves them across.
class NullMessages final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    network_.note_changes(ledger);
    for (const auto& [next, rank] : ledger.by_next()) grants.offer(rank, {.ceiling = kNever});
    if (!grants.all_idle()) return;
    network_.update(ledger);
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      grants.give(rank, {.horizon = network_.horizon(rank), .ceiling = kNever});
    }
  }

  bool needs_direct_links() const override { return true; }

  std::optional<std::string> objection(const Ledger& ledger, Rank rank) const override {
    const Terms& terms = ledger[rank].terms;
    for (const Link& link : terms.successors) {
      const Terms& peer = ledger[link.peer].terms;
      if (terms.can_link_directly && peer.can_link_directly) continue;
      return "it needs a direct link from \"" + terms.name + "\" to \"" + peer.name +
             "\", which a late or optional federate cannot have, nor any in a run with a journal";
    }
    return std::nullopt;
  }

  void brief(const Ledger&, Start& start) const override { start.null_messages = true; }

 private:
  Propagation network_{{.unconditional = true}};
};

}  // namespace tactus::protocols
