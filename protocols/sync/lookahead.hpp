// A safe horizon for each process, from a lookahead propagation network (Nicol, "Principles of
// Conservative Parallel Simulation", section 5).
#pragma once

#include <utility>
#include <vector>

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

class Lookahead final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override;

 private:
  // Scratch space, kept for its capacity.
  std::vector<std::pair<Tag, Rank>> bounds_;
  std::vector<Tag> horizons_;
};

}  // namespace tactus::protocols
