// Reads the keys of a [[federate]] that say how it speculates.
#pragma once

#include <optional>

#include "protocols/messages/joining.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

protocols::Optimism read_optimism(const Section& section,
                                  const std::optional<protocols::Resolution>& resolution);

}  // namespace tactus::rti
