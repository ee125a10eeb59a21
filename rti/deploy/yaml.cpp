#include "rti/deploy/yaml.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "rti/federation/federation.hpp"

namespace tactus::rti {
namespace {

bool needs_no_quotes(const std::string& text) {
  static const std::set<std::string> meaningful{"y",    "n",     "yes", "no", "null",
                                                "true", "false", "on",  "off"};
  const auto is_plain = [](char each) {
    return absl::ascii_isalnum(each) || std::string_view("-_./").find(each) != std::string::npos;
  };
  return !text.empty() && (absl::ascii_isalpha(text.front()) || text.front() == '/') &&
         std::ranges::all_of(text, is_plain) && !meaningful.contains(absl::AsciiStrToLower(text));
}

// YAML takes JSON's escapes, but for the pairs that stand for one character beyond U+FFFF.
std::string scalar(const Yaml& value) {
  if (!value.is_string()) return value.dump();
  if (needs_no_quotes(value)) return value;
  std::string text;
  try {
    text = value.dump();
  } catch (const Yaml::type_error&) {
    throw Mistake(fmt::format("{} is not UTF-8, so it cannot stand in YAML",
                              value.dump(-1, ' ', false, Yaml::error_handler_t::replace)));
  }
  std::vector<std::pair<std::string, std::string>> unprintable{
      {"\x7f", "\\x7f"},     {"\u2028", "\\u2028"}, {"\u2029", "\\u2029"},
      {"\ufeff", "\\ufeff"}, {"\ufffe", "\\ufffe"}, {"\uffff", "\\uffff"}};
  for (int code = 0x80; code < 0xa0; ++code)
    unprintable.emplace_back(std::string{'\xc2', static_cast<char>(code)},
                             fmt::format("\\x{:x}", code));
  return absl::StrReplaceAll(text, unprintable);
}

// Its first line goes on from where the text ends.
void add_block(const Yaml& value, const std::string& indent, std::string& text) {
  bool first = true;
  for (const auto& [key, each] : value.items()) {
    if (!std::exchange(first, false)) text += indent;
    text += value.is_array() ? "-" : scalar(key) + ":";
    if (!each.is_structured() || each.empty()) {
      text += " " + scalar(each) + "\n";
      continue;
    }
    text += value.is_array() ? " " : "\n" + indent + "  ";
    add_block(each, indent + "  ", text);
  }
}

}  // namespace

std::string to_yaml(const Yaml& document) {
  std::string text;
  add_block(document, "", text);
  return text;
}

std::string unexpanded(const std::string& text) { return absl::StrReplaceAll(text, {{"$", "$$"}}); }

std::vector<std::string> unexpanded(std::vector<std::string> words) {
  for (std::string& word : words) word = unexpanded(word);
  return words;
}

}  // namespace tactus::rti
