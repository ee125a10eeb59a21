// Conventional time stepping, the benchmark of Tay, Tan and Shenoy.
#pragma once

#include "protocols/sync/steps.hpp"

namespace tactus::protocols {

// The host advances every federate through every step and waits for all, which costs two control
// messages for each federate and step.
class Stepped final : public Protocol {
 public:
  explicit Stepped(const SyncSettings& settings) : settings_(settings) {}

  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle()) return;
    grants.give_all(ledger, {.horizon = Steps(ledger, settings_).end_of_next(grants)});
  }

 private:
  SyncSettings settings_;
};

}  // namespace tactus::protocols
