// Reads the [[federate]] tables.
#pragma once

#include <optional>
#include <vector>

#include "rti/federation/federation.hpp"
#include "rti/federation/mistakes.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

// The federates of `document`, sorted by name. `resolution` is absent if the file's is wrong.
std::vector<Federate> read_federates(const Setting& document,
                                     const std::optional<protocols::Resolution>& resolution,
                                     Mistakes& mistakes);

}  // namespace tactus::rti
