// Pieces of messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tactus::fmu {

std::string in_quotes(std::string_view text);
// The shortest that reads back as the same number.
std::string decimal(double number);
// `. Did you mean "level"?`, to follow a cause, or nothing if no name is known.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace tactus::fmu
