// Tells a user how a federate has failed to repeat itself.
#pragma once

#include <string>

#include "protocols/recovery/difference.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

// `start` is that of the process.
std::string explain(const protocols::Difference& difference, const Roster& roster,
                    const protocols::Start& start);

}  // namespace tactus::rti
