// An event's value as a message shows it.
#pragma once

#include <string>

#include "protocols/messages/payload.hpp"

namespace tactus::rti {

std::string text_of(const protocols::Payload& payload);

}  // namespace tactus::rti
