// Lines up the cells of a table for a terminal.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "rti/output/printable.hpp"

namespace tactus::rti {

// All rows are equally long.
inline std::string in_columns(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t index = 0; index < row.size(); ++index)
      widths[index] = std::max(widths[index], row[index].size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t index = 0; index < row.size(); ++index)
      text += fmt::format("{:{}}  ", row[index], widths[index]);
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return printable(text);
}

}  // namespace tactus::rti
