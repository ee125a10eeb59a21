// A plain simulator with one queue, written from the rules of time and order. It includes nothing
// of the product but a hash.
#pragma once

#include "tests/simulation/result.hpp"
#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

Result run_reference(const Scenario& scenario);

}  // namespace tactus::simulation
