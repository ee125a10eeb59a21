// Converts between the wide strings of the standard's API and UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace tactus::standard {

// In both, what is no character becomes U+FFFD.
std::string narrow(const std::wstring& text);
std::wstring widen(std::string_view text);

}  // namespace tactus::standard
