// Time Warp, as Srinivasan and Reynolds describe it in "Elastic Time". Rollback, anti-messages and
// fossil collection are the federate half, in protocols/engine/.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Whoever can roll back runs as far as it likes. No call below GVT will run or be undone, so no
// event or anti-message will come below GVT plus the least lookahead: calls before that commit, and
// a federate that cannot roll back may run them.
class TimeWarp final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    grants.offer_all(ledger, {.horizon = ledger.safe_for_all(), .limit = kNever});
  }
};

}  // namespace tactus::protocols
