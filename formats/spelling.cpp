#include "formats/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace tactus::formats {
namespace {

// Insertions, deletions, changes and swaps of neighbours. Letter case counts for nothing.
std::size_t edits(std::string_view a, std::string_view b) {
  constexpr std::size_t kLongest = 200;  // Keeps the work small for a name that is garbage.
  a = a.substr(0, kLongest);
  b = b.substr(0, kLongest);
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i])) ==
           std::tolower(static_cast<unsigned char>(b[j]));
  };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  auto above = row;
  auto two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest(std::string_view name, const std::vector<std::string>& known) {
  if (known.empty()) return std::nullopt;
  return *std::ranges::min_element(known, {},
                                   [&](const std::string& each) { return edits(name, each); });
}

bool looks_like(std::string_view name, std::string_view known) {
  return edits(name, known) <= std::max<std::size_t>(1, known.size() / 4);
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& known) {
  const auto best = nearest(name, known);
  return best ? " Did you mean \"" + *best + "\"?" : "";
}

}  // namespace tactus::formats
