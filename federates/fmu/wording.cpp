#include "wording.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

namespace tactus::fmu {
namespace {

// Letter case counts for nothing.
std::size_t edits(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 0; at < b.size(); ++at) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[at]));
      const std::size_t least = std::min({row[at] + 1, row[at + 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = std::exchange(row[at + 1], least);
    }
  }
  return row.back();
}

}  // namespace

std::string in_quotes(std::string_view text) { return '"' + std::string(text) + '"'; }

std::string decimal(double number) {
  std::array<char, 64> text{};
  const bool is_moderate = std::abs(number) < 1e15 && std::abs(number) >= 1e-4;
  const auto format = is_moderate ? std::chars_format::fixed : std::chars_format::general;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number, format).ptr};
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  const auto nearer = [&](const auto& a, const auto& b) { return edits(name, a) < edits(name, b); };
  return ". Did you mean " + in_quotes(*std::min_element(known.begin(), known.end(), nearer)) + "?";
}

}  // namespace tactus::fmu
