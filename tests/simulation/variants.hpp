// Draws the settings that a run's answer must not depend on.
#pragma once

#include "rti/federation/federation.hpp"
#include "tests/simulation/dice.hpp"
#include "tests/simulation/network.hpp"

namespace tactus::simulation {

// The scenario's federation, with its routing, mixture and ways of speculating left to chance.
rti::Federation draw_variant(const Scenario& scenario, const Trial& trial, Dice& dice);

// One that can run the scenario with a journal.
std::string draw_journaled_sync(const Scenario& scenario, Dice& dice);

}  // namespace tactus::simulation
