// HLA values as native federates and expressions get them.
#pragma once

#include <optional>

#include "protocols/hla/fom/datum.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/termination/attribute_value.hpp"

namespace tactus::rti {

// An array of numbers is a vector, and any other array or record is JSON, with bytes in Base64.
protocols::Payload to_payload(const protocols::hla::Datum& datum);

// An array or a record is the vector of the numbers in it, in their order. None for text and bytes.
std::optional<protocols::AttributeValue> to_attribute(const protocols::hla::Datum& datum);

}  // namespace tactus::rti
