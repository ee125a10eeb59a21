// Matches the file's `params` with an FMU's variables.
#pragma once

#include <tactus/member.hpp>

#include <vector>

#include "description.hpp"
#include "values.hpp"

namespace tactus::fmu {

// Structural parameters come first, and resize the description's arrays. A mistake is rejected with
// its line.
std::vector<Setting> read_parameters(Member& member, Description& description);

}  // namespace tactus::fmu
