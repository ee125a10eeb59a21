// Reads the keys of [federation] that HLA programs need.
#pragma once

#include "rti/federation/federation.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

// The federation's folder must be known.
void read_object_model(const Section& section, Federation& federation);

}  // namespace tactus::rti
