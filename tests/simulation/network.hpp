// Runs a scenario on the real state machines, over links that keep their own order and promise
// nothing else.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tests/simulation/result.hpp"
#include "tests/simulation/scenario.hpp"
#include "tests/simulation/sightings.hpp"

namespace tactus::simulation {

// Harm that the network does to grants, to show that the test would notice such a bug.
enum class Sabotage : std::uint8_t { none, horizon_one_tick_too_far, anti_message_dropped };

// In place of a protocol's name: each federate draws its own.
inline constexpr std::string_view kMixed = "mixed";

enum class Faults : std::uint8_t {
  none,
  crashes,  // There is a journal. For a while processes and the RTI die, and then all must go well.
  fickle,   // Processes die, and from some time on their successors send other words.
};

struct Trial {
  std::string sync;
  std::uint64_t most_steps = 0;
  Sabotage sabotage = Sabotage::none;
  Faults faults = Faults::none;
  Time length = 0;  // Of the undisturbed run.
};

struct FederatedResult : Result {
  std::uint64_t digest = 0;
  bool gave_up = false;  // It has found that no condition can hold any more.
  bool ran_on = false;   // Its stop was to be prospective.
  std::optional<Time> held_at;
  bool deviated = false;  // A fickle process has had its way, so the rest is empty.
};

// The scenario's seed and the protocol's name fix the schedule. Throws Violation, and whatever the
// product throws.
FederatedResult run_federation(const Scenario& scenario, const Trial& trial, Sightings& sightings);

}  // namespace tactus::simulation
