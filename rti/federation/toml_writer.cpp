#include "rti/federation/toml_writer.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tactus::rti {
namespace {

using Type = Setting::Type;

std::string in_quotes(const std::string& text) {
  std::string out = "\"";
  for (const char each : text) {
    if (each == '"' || each == '\\') out += '\\';
    out += absl::ascii_iscntrl(each) ? fmt::format("\\u{:04x}", static_cast<int>(each))
                                     : std::string(1, each);
  }
  return out + '"';
}

std::string key_of(const Setting& setting) {
  const auto is_bare = [](char each) {
    return absl::ascii_isalnum(each) || each == '_' || each == '-';
  };
  return !setting.key.empty() && std::ranges::all_of(setting.key, is_bare) ? setting.key
                                                                           : in_quotes(setting.key);
}

std::string value_of(const Setting& setting) {
  switch (setting.type) {
    case Type::boolean:
      return setting.boolean ? "true" : "false";
    case Type::integer:
      return std::to_string(setting.integer);
    case Type::number:
      return std::isfinite(setting.number) ? float_text(setting.number)
                                           : fmt::format("{}", setting.number);
    case Type::text:
      return in_quotes(setting.text);
    case Type::date:
      return setting.text;
    case Type::array:
    case Type::table:
      break;
  }
  const bool is_table = setting.type == Type::table;
  std::string items;
  for (const Setting& item : setting.items) {
    items += (items.empty() ? "" : ", ") + (is_table ? key_of(item) + " = " : "") + value_of(item);
  }
  return is_table ? "{ " + items + " }" : "[" + items + "]";
}

// The command line needs no quotes, so `true` or `5` there may be an expression or a name.
void append_table(std::string& out, const std::string& heading, const Setting& table) {
  out += (out.empty() ? "" : "\n") + heading + "\n";
  for (const Setting& item : table.items) {
    const bool is_text = item.typed && item.type != Type::text && item.type != Type::table &&
                         (table.key == "measures" || item.key == "when" || item.key == "name");
    out += key_of(item) + " = " + (is_text ? in_quotes(*item.typed) : value_of(item)) + "\n";
  }
}

}  // namespace

std::string to_toml(const Setting& document) {
  std::string out;
  for (const Setting& each : document.items) {
    if (each.type == Type::table) append_table(out, "[" + each.key + "]", each);
    if (each.type != Type::array) continue;
    for (const Setting& table : each.items) append_table(out, "[[" + each.key + "]]", table);
  }
  return out;
}

}  // namespace tactus::rti
