// Reads the [[federate]] and [[function]] tables.
#pragma once

#include "rti/federation/federation.hpp"
#include "rti/federation/mistakes.hpp"
#include "rti/federation/setting.hpp"
#include "rti/federation/timeline.hpp"

namespace tactus::rti {

// Fills in the federates of `document`, sorted by name, and the links between them.
void read_federates(const Setting& document, Timeline timeline, Federation& federation,
                    Mistakes& mistakes);

}  // namespace tactus::rti
