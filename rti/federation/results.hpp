// Reads what a file says of a run's results: [stop], [measures] and [record].
#pragma once

#include <optional>

#include "rti/federation/federation.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

// Each needs the federation's `until`, federates and functions.
void read_stop(const Section& section, const std::optional<protocols::Resolution>& resolution,
               Federation& federation, Mistakes& mistakes);
void read_measures(const Setting& table, Federation& federation, Mistakes& mistakes);
void read_record(const Section& section, Federation& federation, Mistakes& mistakes);

}  // namespace tactus::rti
