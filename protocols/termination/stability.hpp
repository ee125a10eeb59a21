// Infers from `now` and from counters what a condition will do, as far as that is certain.
// Stability is as in Abrams and Richardson, "Implementing a Global Termination Condition and
// Collecting Output Measures in Parallel Simulation".
#pragma once

#include <cstdint>
#include <optional>

#include "protocols/termination/bound.hpp"

namespace tactus::protocols {

// True only if the condition, once it holds, holds for ever.
bool is_stable(const Bound& condition);

// A sign that a condition will never hold again. The sign is a stable condition.
struct Doom {
  enum class Cause : std::uint8_t {
    passed,       // What only moves one way has passed a bound.
    jumped,       // It has passed a value that it must equal.
    out_of_step,  // One instance has done so, and all must be equal to the value at once.
  };

  Bound sign;
  Cause cause;
};

// None if nothing can be told.
std::optional<Doom> doom_of(const Bound& condition);

}  // namespace tactus::protocols
