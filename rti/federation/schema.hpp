// The JSON Schema of the federation file, for editors.
#pragma once

#include <string>

namespace tactus::rti {

// It passes every file that the reader takes, and catches wrong keys, types, choices and counts.
std::string federation_schema();

}  // namespace tactus::rti
