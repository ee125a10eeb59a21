// Conversions between the SDK's values and the engine's.
#pragma once

#include <optional>
#include <string>

#include "protocols/messages/id.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/termination/attribute_value.hpp"
#include "tactus/id.hpp"
#include "tactus/value.hpp"

namespace tactus::detail {

static_assert(static_cast<int>(Type::complex) == static_cast<int>(protocols::PayloadType::complex));

inline protocols::PayloadView to_payload(ValueView value) {
  return {static_cast<protocols::PayloadType>(value.type()), value.data()};
}

inline ValueView to_view(protocols::PayloadView payload) {
  return {static_cast<Type>(payload.type), payload.bytes};
}

inline Id to_id(const protocols::Kind& kind, std::uint64_t number) {
  return {kind.federate, kind.entity_type, number, kind.entity_type.empty() && kind.count > 1};
}

// For messages: "the number 3".
std::string describe(ValueView value);

// None unless the value is a number, a truth value, an array of those, or a complex number, which
// gives a vector of two.
std::optional<protocols::AttributeValue> to_attribute(ValueView value);

}  // namespace tactus::detail
