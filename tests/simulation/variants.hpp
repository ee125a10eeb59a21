// Draws the settings that a run's answer must not depend on.
#pragma once

#include "rti/federation/federation.hpp"
#include "tests/simulation/dice.hpp"
#include "tests/simulation/network.hpp"

namespace tactus::simulation {

// The scenario's federation, with its routing, mixture and ways of speculating left to chance.
rti::Federation draw_variant(const Scenario& scenario, const Trial& trial, Dice& dice);

}  // namespace tactus::simulation
