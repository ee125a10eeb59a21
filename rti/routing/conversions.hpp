// Holds the unit of each input against those of its sources, and plans what receivers convert.
#pragma once

#include <string>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "rti/federation/census.hpp"

namespace tactus::rti {

// By rank. `inputs` has each rank's input names, sorted. Adds a line to `mistakes` for each unit
// that contradicts another or cannot be converted.
std::vector<std::vector<protocols::Conversion>> plan_conversions(
    const Census& census, const std::vector<std::vector<std::string>>& inputs,
    std::vector<std::string>& mistakes);

// Before anything has joined: throws Mistake where the file gives both units and they do not fit.
void check_units(const Federation& federation);

}  // namespace tactus::rti
