// Refuses a request with a number that no federate can mean, before anything reckons with it.
#pragma once

#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// Throws BrokenInvariant.
void check_ranges(const Request& request);

}  // namespace tactus::protocols
