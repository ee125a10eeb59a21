#include "rti/federation/toml_syntax.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <functional>
#include <sstream>

#include "rti/federation/file_text.hpp"
#include "rti/federation/nesting.hpp"

namespace tactus::rti {
namespace {

using Locate = std::function<Place(toml::source_position)>;

Setting convert(const toml::node& node, toml::source_position position, const Locate& locate) {
  Setting setting;
  setting.place = locate(position);
  if (const auto* table = node.as_table()) {
    // The library sorts a table by key, but measures keep the order in which they were written.
    std::vector<std::pair<const toml::key*, const toml::node*>> members;
    for (const auto& [key, value] : *table) members.emplace_back(&key, &value);
    std::ranges::sort(members, [](const auto& a, const auto& b) {
      return a.first->source().begin < b.first->source().begin;
    });
    for (const auto& [key, value] : members) {
      setting.items.push_back(convert(*value, key->source().begin, locate));
      setting.items.back().key = key->str();
    }
  } else if (const auto* array = node.as_array()) {
    setting.type = Setting::Type::array;
    for (const toml::node& element : *array) {
      setting.items.push_back(convert(element, element.source().begin, locate));
    }
  } else if (const auto* boolean = node.as_boolean()) {
    setting.type = Setting::Type::boolean;
    setting.boolean = boolean->get();
  } else if (const auto* integer = node.as_integer()) {
    setting.type = Setting::Type::integer;
    setting.integer = integer->get();
  } else if (const auto* number = node.as_floating_point()) {
    setting.type = Setting::Type::number;
    setting.number = number->get();
  } else if (const auto* text = node.as_string()) {
    setting.type = Setting::Type::text;
    setting.text = text->get();
  } else {
    std::ostringstream date;
    date << toml::node_view<const toml::node>(node);
    setting.type = Setting::Type::date;
    setting.text = date.str();
  }
  return setting;
}

std::string line_of(const std::string& text, std::size_t number) {
  std::istringstream lines(text);
  std::string line;
  while (number > 0 && std::getline(lines, line)) --number;
  return line;
}

// The library says what it expected. This says what to do, for the slips that people often make.
std::string syntax_advice(std::string line) {
  if (std::string advice = lookalike_advice(line); !advice.empty()) return advice;
  if (const std::size_t at = line.find('\r'); at != std::string::npos && at + 1 < line.size()) {
    return " Save the file with LF or CRLF line ends, not CR alone.";
  }
  line.erase(std::min(line.find('#'), line.size()));
  absl::StripAsciiWhitespace(&line);
  if (line == "[federate]") return " Start each federate with [[federate]], in double brackets.";
  const std::size_t equals = line.find('=');
  if (equals == std::string::npos) return "";
  std::string value = line.substr(equals + 1);
  absl::StripAsciiWhitespace(&value);
  if (value.starts_with('{') && !value.ends_with('}')) {
    return " A table in braces must close on the line where it opens. For a long one, use a "
           "heading such as "
           "[federate.params].";
  }
  if (value.find('\\') != std::string::npos) {
    return " In double quotes a backslash starts an escape. Double it, or use single quotes.";
  }
  const std::string lower = absl::AsciiStrToLower(value);
  if (lower == "true" || lower == "false") {
    return lower == value ? "" : fmt::format(" Write {} in lower case.", lower);
  }
  if (value.find_first_of("\"'[{") != std::string::npos ||
      std::ranges::none_of(value, absl::ascii_isalpha)) {
    return "";
  }
  return fmt::format(R"( Text goes in quotes: "{}".)", value);
}

}  // namespace

Setting parse_toml_document(const std::string& text, const std::string& file) {
  const Locate locate = [&](toml::source_position position) {
    return Place{fmt::format("{}:{}", file, position.line),
                 std::uint64_t{position.line} << 32 | position.column};
  };
  if (const auto line = line_nested_too_deep(text)) refuse_nesting(locate({*line, 1}).origin);
  try {
    return convert(toml::parse(text), {1, 1}, locate);
  } catch (const toml::parse_error& error) {
    const toml::source_position position = error.source().begin;
    throw Mistake(mistake_line(
        locate(position).origin,
        fmt::format("this is not valid TOML at column {}. {}.{}", position.column,
                    error.description(), syntax_advice(line_of(text, position.line)))));
  }
}

std::optional<Setting> parse_toml_value(const std::string& text, const Place& place) {
  const bool may_nest = text.starts_with('[') || text.starts_with('{');
  if (line_nested_too_deep("value = " + text) || line_nested_too_deep("value = [" + text + "]")) {
    if (may_nest) refuse_nesting(place.origin);
    return std::nullopt;
  }
  try {
    // Alone, the value could be followed by a comment or by more keys; in brackets, by more
    // elements. Only a single value passes in both forms.
    const toml::table alone = toml::parse("value = " + text);
    const toml::table in_brackets = toml::parse("value = [" + text + "]");
    if (alone.size() != 1 || in_brackets.size() != 1) return std::nullopt;
    return convert(*alone.get("value"), {}, [&](toml::source_position) { return place; });
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

}  // namespace tactus::rti
