// The file's choice among the ways of finding the stop. The terms are those of Abrams and
// Richardson, and of Sanjeevan, "The Cost of Terminating Parallel Discrete-Event Simulations".
#pragma once

#include <cstdint>
#include <optional>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

struct StopSettings {
  enum class Finish : std::uint8_t { dissociative, retrospective, prospective };
  enum class Evaluate : std::uint8_t { cheapest, sequential, parallel };

  Ticks every{0};  // 0 for an exhaustive check.
  Finish finish = Finish::dissociative;
  Evaluate evaluate = Evaluate::cheapest;
  // Whether federates go on while the condition is evaluated. By default they wait for the RTI's
  // own arithmetic, which is short, and for nothing else.
  std::optional<bool> overlap;
  bool gives_up = false;  // Conditions that can no longer hold fail the run.
};

}  // namespace tactus::protocols
