// For adapters that check names themselves: the known name that a misspelt one was meant for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace federates {

// The first of those that take the fewest edits; empty if none is known.
inline std::string nearest(const std::string& name, const std::vector<std::string>& known) {
  std::string best;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  std::vector<std::size_t> row(name.size() + 1);
  for (const std::string& each : known) {
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : each) {
      std::size_t diagonal = row[0]++;
      for (std::size_t at = 1; at < row.size(); ++at) {
        const std::size_t changed = diagonal + (name[at - 1] == letter ? 0 : 1);
        diagonal = std::exchange(row[at], std::min({changed, row[at] + 1, row[at - 1] + 1}));
      }
    }
    if (row.back() < fewest) best = each;
    fewest = std::min(fewest, row.back());
  }
  return best;
}

}  // namespace federates
