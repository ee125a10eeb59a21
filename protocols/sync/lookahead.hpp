// A safe horizon for each process, from all undirected lookahead (Nicol, "Principles of
// Conservative Parallel Simulation", sections 4 and 5).
#pragma once

#include "protocols/sync/propagation.hpp"

namespace tactus::protocols {

// A conditional promise holds up to the first arrival, and the network bounds that arrival, so it
// can be used without a barrier.
class Lookahead final : public Asynchronous {
 public:
  Lookahead() : Asynchronous({.unconditional = true, .conditional = true}) {}
};

}  // namespace tactus::protocols
