#include "rti/federation/setting.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/json_writer.hpp"

namespace tactus::rti {

const Setting* Setting::find(std::string_view name) const {
  if (type != Type::table) return nullptr;
  const auto item = std::ranges::find(items, name, &Setting::key);
  return item == items.end() ? nullptr : &*item;
}

Setting* Setting::find(std::string_view name) {
  return const_cast<Setting*>(std::as_const(*this).find(name));
}

std::vector<std::string> Setting::keys() const {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Setting& item : items) names.push_back(item.key);
  return names;
}

std::optional<std::string> Setting::as_text() const { return type == Type::text ? text : typed; }

std::string Setting::description() const {
  switch (type) {
    case Type::boolean:
      return fmt::format("the boolean {}", boolean);
    case Type::integer:
      return fmt::format("the integer {}", integer);
    case Type::number:
      return "the number " + float_text(number);
    case Type::text:
      return fmt::format(R"(the text "{}")", text);
    case Type::date:
      return "the date or time of day " + text;
    case Type::array:
      return items.empty() ? "an empty array" : "an array";
    case Type::table:
      break;
  }
  return "a table";
}

std::string float_text(double number) {
  std::string text;
  formats::append_number(text, number);
  return text;
}

std::string expand_index(std::string_view text, std::uint32_t index) {
  return absl::StrReplaceAll({text.data(), text.size()}, {{"{index}", std::to_string(index)}});
}

}  // namespace tactus::rti
