#include "columns.hpp"

#include <map>

#include "formats/text.hpp"

namespace tactus::player {
namespace {

using Names = std::vector<std::string>;

const std::string* in_any_case(const Names& names, std::string_view name) {
  const auto same = [&](const std::string& each) { return formats::same_letters(each, name); };
  const auto found = std::find_if(names.begin(), names.end(), same);
  return found == names.end() ? nullptr : &*found;
}

// "x[2]" and "der(x)" are names, unless somebody reads "x" or "der".
Column name_column(const std::string& heading, const Names& wanted) {
  Column split = split_heading(heading);
  if (split.unit.empty() || in_any_case(wanted, heading) != nullptr) return {heading, ""};
  const char after_name = heading[split.name.size()];
  const bool index = split.unit.find_first_not_of("0123456789, ") == std::string::npos;
  const bool unit = after_name == '[' ? !index : after_name != '(';
  if (unit || (!index && in_any_case(wanted, split.name) != nullptr)) return split;
  return {heading, ""};
}

}  // namespace

Column split_heading(std::string_view heading) {
  if (heading.ends_with(']') || heading.ends_with(')')) {
    const char opener = heading.back() == ']' ? '[' : '(';
    int depth = 0;
    for (std::size_t at = heading.size() - 1; at > 0; --at) {
      depth += heading[at] == heading.back() ? 1 : heading[at] == opener ? -1 : 0;
      if (depth != 0) continue;
      return {std::string(formats::trimmed(heading.substr(0, at))),
              std::string(formats::trimmed(heading.substr(at + 1, heading.size() - at - 2)))};
    }
  }
  return {std::string(heading), ""};
}

bool is_time_heading(std::string_view heading, std::string_view time) {
  return formats::same_letters(heading, time) ||
         formats::same_letters(split_heading(heading).name, time);
}

std::vector<Column> name_columns(const Names& headings, const Names& wanted) {
  std::vector<Column> columns;
  std::map<std::string, int> uses;
  for (const std::string& heading : headings) {
    ++uses[columns.emplace_back(name_column(heading, wanted)).name];
  }
  std::map<const std::string*, std::vector<Column*>> spellings;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    Column& column = columns[at];
    // Only their brackets tell "load (min)" from "load (max)".
    if (uses[column.name] > 1) column = {headings[at], ""};
    const std::string* name = in_any_case(wanted, column.name);
    if (name != nullptr && !uses.contains(*name) && !contains(wanted, column.name)) {
      spellings[name].push_back(&column);
    }
  }
  for (const auto& [name, candidates] : spellings) {
    if (candidates.size() == 1) candidates.front()->name = *name;
  }
  for (Column& column : columns) {
    column.played = !column.name.empty() && (wanted.empty() || contains(wanted, column.name));
  }
  return columns;
}

}  // namespace tactus::player
