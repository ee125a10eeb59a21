// The Elastic Time Algorithm (Srinivasan and Reynolds, "Elastic Time", section 6). Its wait is in
// engine/pacer.hpp.
#pragma once

#include "protocols/sync/propagation.hpp"
#include "protocols/sync/tuner.hpp"

namespace tactus::protocols {

// The ledger and the propagation network stand in for the paper's reduction network. A process's
// minimum future time is the least, over all that have a path to it, of their next calls and of the
// messages on their way to them, with the path's lookahead added. Nothing can reach it below that,
// so it is also its horizon. Its error potential is the distance from there to its next call.
class Elastic final : public Protocol {
 public:
  explicit Elastic(const SyncSettings& settings) : settings_(settings) {}

  void decide(const Ledger& ledger, Grants& grants) override {
    network_.note_changes(ledger);
    network_.update(ledger);
    if (!settings_.elastic_scale) tuner_.follow(ledger);
    const Seconds each_tick = scale();
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      const Tag future = network_.horizon(rank);
      grants.offer(rank, {.horizon = future,
                          .limit = kNever,
                          .restraint = each_tick > 0 ? Restraint::elastic : Restraint::none,
                          .floor = future.time,
                          .scale = each_tick});
    }
  }

  void resume(const Ledger& ledger) override {
    network_.start_afresh();
    tuner_.resume(ledger);
  }

  Counters counters() const override {
    return {{"elastic_scale",
             settings_.elastic_scale.value_or(tuner_.settled() / settings_.seconds_per_tick)}};
  }

 private:
  Seconds scale() const {
    return settings_.elastic_scale ? *settings_.elastic_scale * settings_.seconds_per_tick
                                   : tuner_.scale();
  }

  SyncSettings settings_;
  Propagation network_{{.unconditional = true, .conditional = true, .appointments = true}};
  Tuner tuner_;
};

}  // namespace tactus::protocols
