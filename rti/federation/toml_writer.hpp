// Writes settings back as TOML.
#pragma once

#include <string>

#include "rti/federation/setting.hpp"

namespace tactus::rti {

// It keeps the order of the keys, which the library's writer would not.
std::string to_toml(const Setting& document);

}  // namespace tactus::rti
