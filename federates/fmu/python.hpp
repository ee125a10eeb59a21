// Provides Python to an FMU that expects its importer to have it, as those of PythonFMU do.
#pragma once

#include <string>

namespace tactus::fmu {

// Loads the library of this Python program, and points it at the same packages. Throws Fault.
void load_python(const std::string& program);

}  // namespace tactus::fmu
