#include "wording.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace tactus::fmu {

std::string in_quotes(std::string_view text) { return '"' + std::string(text) + '"'; }

std::string decimal(double number) {
  std::array<char, 64> text{};
  const bool is_moderate = std::abs(number) < 1e15 && std::abs(number) >= 1e-4;
  const auto format = is_moderate ? std::chars_format::fixed : std::chars_format::general;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number, format).ptr};
}

}  // namespace tactus::fmu
