// Makes text from a federate or a file safe to print.
#pragma once

#include <string>

namespace tactus::rti {

// The text without the control characters by which it could steer a terminal.
std::string printable(std::string text);

}  // namespace tactus::rti
