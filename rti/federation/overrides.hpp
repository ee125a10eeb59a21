// Applies the command line's values to a parsed file, before it is checked.
#pragma once

#include <vector>

#include "rti/federation/mistakes.hpp"
#include "rti/federation/reader.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

// Reports each key that leads nowhere. The values are checked later, as the file's own are.
void apply_overrides(const std::vector<Override>& overrides, Setting& document, Mistakes& mistakes);

}  // namespace tactus::rti
