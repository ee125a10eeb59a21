// Throws the standard's exceptions by name.
#pragma once

#include <string_view>

namespace tactus::standard {

// An unknown name gives RTIinternalError. The message is UTF-8.
[[noreturn]] void raise(std::string_view exception_name, std::string_view message);

}  // namespace tactus::standard
