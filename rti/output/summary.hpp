// Adds up what the federates report as they leave.
#pragma once

#include <vector>

#include "rti/federation/census.hpp"
#include "rti/federation/membership.hpp"
#include "rti/output/result.hpp"

namespace tactus::rti {

// Fills in the counts and the digest of the calls up to `stop`. If some farewell is missing there
// is no digest, and a warning says so. The same holds if some are `away`, still catching up.
void add_tallies(Result& result, const Roster& roster, const Membership& membership,
                 const std::vector<Rank>& away, protocols::Ticks stop, bool digest);

// Warns of each process that has been above its memory_limit.
void warn_of_memory(Result& result, const Roster& roster, const Membership& membership);

// Warns of each name that the file wants and that never appeared.
void warn_of_unseen(Result& result, const Roster& roster, const Membership& membership,
                    const std::vector<Unconfirmed>& wanted);

}  // namespace tactus::rti
