// ZETA (Srinivasan and Reynolds, "Elastic Time", section 5.4.1). Its wait is in engine/pacer.hpp.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Time Warp, in which a process waits after each call by how far its clock is from GVT, as a share
// of the furthest that it has been. The longest wait is the length of one call.
class Zeta final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    grants.offer_all(ledger, {.horizon = ledger.safe_for_all(),
                              .limit = kNever,
                              .restraint = Restraint::zeta,
                              .floor = ledger.gvt().time});
  }
};

}  // namespace tactus::protocols
