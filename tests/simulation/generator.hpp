// Makes up a scenario for each seed.
#pragma once

#include <cstdint>

#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

// Every scenario comes to an end: its actors run out of things to do, or a time bounds it.
Scenario make_scenario(std::uint64_t seed);

}  // namespace tactus::simulation
