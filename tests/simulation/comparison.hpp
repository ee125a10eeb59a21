// Holds a scenario's runs under every protocol against the reference.
#pragma once

#include <optional>
#include <string>

#include "tests/simulation/network.hpp"

namespace tactus::simulation {

struct Finding {
  std::string text;   // It names the seed and the protocol.
  bool wrong_result;  // The run came to its end, and no check on the way saw anything amiss.
};

// The first thing that is wrong, if any.
std::optional<Finding> compare_runs(const Scenario& scenario, Sightings& sightings,
                                    Sabotage sabotage = Sabotage::none);

// The same for one protocol and many faults. An undisturbed run gives the digest.
std::optional<Finding> compare_with_faults(const Scenario& scenario, Sightings& sightings);

}  // namespace tactus::simulation
