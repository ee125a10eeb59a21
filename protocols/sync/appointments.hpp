// Nicol and Reynolds's appointments, as in Nicol, sections 6.2 and 6.3.
#pragma once

#include "protocols/sync/propagation.hpp"

namespace tactus::protocols {

// Its lookahead is directed and unconditional: a sender promises each receiver a time of its own,
// and the network pushes pre-sampled delays on from there. A process thus waits for a sender only
// at their appointments. With the appointments of a uniformized Markov chain, this is PUCS.
class Appointments final : public Asynchronous {
 public:
  Appointments() : Asynchronous({.unconditional = true, .appointments = true}) {}
};

}  // namespace tactus::protocols
