// Turns a federate's `params` into SUMO's options.
#pragma once

#include "simulator.hpp"
#include "tactus/member.hpp"

namespace tactus::sumo {

// Ends the run for a name that is no option.
Options options_of(Member& member);

// The federation's, in SUMO's range, and another for each process of the federate.
int seed_of(const Member& member);

}  // namespace tactus::sumo
