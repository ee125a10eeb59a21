// Time stepping with a future time list (Tay, Tan and Shenoy, "Piggy-Backed Time-Stepped Simulation
// with 'Super-Stepping'").
#pragma once

#include "protocols/sync/steps.hpp"

namespace tactus::protocols {

// Each ready message carries the times at which its sender and its receivers have work, which make
// up the future time list. The host goes to the first step on the list, and wakes and waits for
// only those listed in it. As the paper's further work asks, a lookahead of several steps lets them
// run in one grant.
class Piggyback final : public Protocol {
 public:
  explicit Piggyback(const SyncSettings& settings) : settings_(settings) {}

  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle()) return;
    grants.offer_all_with_work_before(ledger, Steps(ledger, settings_).end_of_first_with_work());
  }

 private:
  SyncSettings settings_;
};

}  // namespace tactus::protocols
