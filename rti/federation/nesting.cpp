#include "rti/federation/nesting.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "rti/federation/mistakes.hpp"

namespace tactus::rti {
namespace {

// Just past the string whose first quote is at `at`.
std::size_t end_of_string(std::string_view text, std::size_t at) {
  const char quote = text[at];
  const std::size_t quotes = text.substr(at, 3) == std::string(3, quote) ? 3 : 1;
  const std::string_view mark = text.substr(at, quotes);
  for (at += quotes; at < text.size() && text.substr(at, quotes) != mark; ++at) {
    if (quote == '"' && text[at] == '\\') ++at;
  }
  // A string of many lines may end in quotes of its own.
  return std::min(quotes == 3 ? text.find_first_not_of(quote, at) : at + 1, text.size());
}

}  // namespace

std::optional<std::uint32_t> line_nested_too_deep(std::string_view text) {
  struct Level {
    std::size_t depth = 0;
    bool in_key = true;
  };
  std::vector<Level> open(1);  // How each item begins, at the top and in each open bracket.
  Level here;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = text[at];
    if (next == '"' || next == '\'') at = end_of_string(text, at) - 1;
    if (next == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (next == '=') here.in_key = false;
    if (next == '.' && here.in_key) ++here.depth;
    if (next == '[' || next == '{') {
      here = open.emplace_back(Level{here.depth + 1, here.in_key || next == '{'});
    }
    if ((next == ']' || next == '}') && open.size() > 1) open.pop_back();
    if (next == ',' || next == '\n') here = open.back();
    if (here.depth > kDeepestSetting) return 1 + std::ranges::count(text.substr(0, at), '\n');
  }
  return std::nullopt;
}

void check_nesting(const Setting& setting, std::size_t depth) {
  const bool nests = setting.type == Setting::Type::table || setting.type == Setting::Type::array;
  if (nests && depth > kDeepestSetting) refuse_nesting(setting.place.origin);
  for (const Setting& item : setting.items) check_nesting(item, depth + 1);
}

void refuse_nesting(std::string_view origin) {
  throw Mistake(mistake_line(origin, "tables and arrays are nested more than " +
                                         std::to_string(kDeepestSetting) + " deep."));
}

}  // namespace tactus::rti
