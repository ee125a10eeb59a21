// Shares out each process's memory_limit among those that can fill its memory.
#pragma once

#include <cstdint>
#include <vector>

#include "protocols/ledger/ledger.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

// Start::backlog by rank. `resident` is the memory that each has at the start, or 0 if unknown.
std::vector<std::uint64_t> plan_backlogs(const Roster& roster, const protocols::Ledger& ledger,
                                         const std::vector<std::uint64_t>& resident);

}  // namespace tactus::rti
