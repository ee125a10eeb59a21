// Reads what ties federates together in time: `after`, the [[link]] tables, and the links that
// `after` and `iterate` imply.
#pragma once

#include <optional>
#include <vector>

#include "rti/federation/federation.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

// `sections[i]` is the table of `federates[i]`. Sets each phase, and returns all links. Unless
// `names_complete`, a mistake has hidden some federate's name, and no name is held to be unknown.
std::vector<LinkSetting> read_coupling(const Setting& document,
                                       const std::vector<const Section*>& sections,
                                       std::vector<Federate>& federates, bool names_complete,
                                       const std::optional<protocols::Resolution>& resolution,
                                       Mistakes& mistakes);

}  // namespace tactus::rti
