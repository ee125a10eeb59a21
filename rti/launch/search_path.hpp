// Where a launched process looks for programs.
#pragma once

#include <string>

namespace tactus::rti {

// This process's PATH, or the system's default if it has none, led by program_folder().
std::string search_path();

}  // namespace tactus::rti
