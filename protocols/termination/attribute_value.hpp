// The value of an attribute, as stop conditions and measures read it.
#pragma once

#include <variant>
#include <vector>

namespace tactus::protocols {

// Unknown, a number or a vector. True is 1 and false is 0.
using AttributeValue = std::variant<std::monostate, double, std::vector<double>>;

}  // namespace tactus::protocols
