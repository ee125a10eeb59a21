// Turns a federate's `command` into the words that a process executes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rti/federation/section.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

// Reports what is wrong with the command of `federate`, and says whether it is sound.
bool check_command(const Setting& command, const Section& federate);

// The words of a sound command, for the process with this index.
std::vector<std::string> command_words(const Setting& command, std::uint32_t index);

}  // namespace tactus::rti
