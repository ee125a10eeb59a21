// Pieces of messages.
#pragma once

#include <string>
#include <string_view>

namespace tactus::fmu {

std::string in_quotes(std::string_view text);
// The shortest that reads back as the same number.
std::string decimal(double number);

}  // namespace tactus::fmu
