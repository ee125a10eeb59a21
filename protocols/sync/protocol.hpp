// What a synchronization protocol is: a policy that reads the ledger and offers permits. Its
// federate half is the engine's reading of a Permit.
#pragma once

#include "protocols/ledger/ledger.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Grants {
 public:
  // Says how far a member may go. The permit is cut back to the run's own bounds, and sent only if
  // the member has a use for it, so a protocol may offer freely.
  virtual void offer(Rank rank, Permit permit) = 0;

 protected:
  ~Grants() = default;
};

class Protocol {
 public:
  virtual ~Protocol() = default;

  // Called after the ledger has changed. If every member is idle, it must let one go on.
  virtual void decide(const Ledger& ledger, Grants& grants) = 0;
};

}  // namespace tactus::protocols
