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
    if (!ledger.all_idle()) return;
    network_.update(ledger);
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      grants.give(rank, {.horizon = network_.horizon(rank), .ceiling = kNever});
    }
  }

  bool needs_direct_links() const override { return true; }

  std::optional<std::string> objection(const Ledger& ledger) const override {
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      for (const Link& link : ledger[rank].terms.successors) {
        if (link.direct) continue;
        return "it needs a direct link from \"" + ledger[rank].terms.name + "\" to \"" +
               ledger[link.peer].terms.name + "\", which a late or optional federate cannot have";
      }
    }
    return std::nullopt;
  }

  void brief(const Ledger&, Start& start) const override { start.null_messages = true; }

 private:
  Propagation network_{{.unconditional = true}};
};

}  // namespace tactus::protocols
