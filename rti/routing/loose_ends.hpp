// What is legal in the wiring of a federation, and yet is mostly not meant. Each is a warning.
#pragma once

#include <string>
#include <vector>

#include "rti/federation/census.hpp"

namespace tactus::rti {

// From the file alone, where only `units` tells of a program's topics.
std::vector<std::string> loose_ends_in_file(const Roster& roster);
// From what the programs have declared.
std::vector<std::string> loose_ends(const Census& census, const std::vector<Unconfirmed>& wanted);

std::vector<std::string> cycles_without_lookahead(const Federation& federation);

}  // namespace tactus::rti
