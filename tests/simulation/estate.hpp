// What outlasts the RTI of a simulated run, and the faults that are in store for it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tests/simulation/memory_journal.hpp"
#include "tests/simulation/network.hpp"
#include "tests/simulation/process.hpp"

namespace tactus::simulation {

struct Estate {
  Estate(const Scenario& scenario, const Trial& trial, Sightings& sightings);

  Dice dice;
  std::uint64_t steps = 0;
  std::optional<Names> names;
  std::vector<std::vector<Received>> received;  // By actor. It stands for the run's records.

  // The rest is only for a trial with faults.
  MemoryJournal journal;
  std::optional<protocols::StopSettings> stop;  // A resumed run keeps those of the first.
  std::vector<Saving> saving;                   // By federate.
  protocols::Seconds checkpoint_period = 0;     // A step is a second.
  int marking = 0;                              // The chance of a mark after a decision.
  int faults_left = 0;
  Time calm_until = 0;               // Of simulated time.
  std::uint64_t between_faults = 0;  // Steps, on average.
  int killing_rti = 0;               // The chance that a fault is the RTI's.
  int lives = 0;                     // Of the RTI, so far.
};

}  // namespace tactus::simulation
