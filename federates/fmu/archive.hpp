// Unpacks an FMU's zip archive, and nothing outside the folder that it is given.
#pragma once

#include <filesystem>
#include <string>

namespace tactus::fmu {

// Checks every entry before it writes any. Throws Fault.
void unpack(const std::string& file, const std::filesystem::path& folder, double max_megabytes);

}  // namespace tactus::fmu
