// Encodes a federate's `params` as payloads.
#pragma once

#include <cstdint>
#include <vector>

#include "rti/federation/federation.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

// The parameters of the process with this index, sorted by name.
std::vector<Parameter> encode_parameters(const Setting& params, std::uint32_t index);

}  // namespace tactus::rti
