// Encodes a federate's `params`, and other values for its program, as payloads.
#pragma once

#include <cstdint>
#include <vector>

#include "rti/federation/federation.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

// A value as the process with this index gets it.
protocols::Payload encode_value(const Setting& value, std::uint32_t index);

// The parameters of the process with this index, sorted by name.
std::vector<Parameter> encode_parameters(const Setting& params, std::uint32_t index);

}  // namespace tactus::rti
