#include "options.hpp"

#include "formats/json_reader.hpp"

namespace tactus::player {
namespace {

std::vector<std::string> strings(Member& member, std::string_view name) {
  const auto value = member.option<Value>(name, {Type::json, "[]"});
  if (value.type() == Type::text) return {std::string(value.data())};
  std::vector<std::string> list;
  try {
    formats::JsonReader reader(value.type() == Type::json ? value.data() : "");
    reader.array([&] { list.push_back(reader.string()); });
  } catch (const formats::BadJson&) {
    member.reject_option(name, "must be a string or a list of strings");
  }
  return list;
}

}  // namespace

Options Options::of(Member& member) {
  Options options;
  options.time = member.option<std::string>("time", "time");
  if (options.time.empty()) member.reject_option("time", "must name a column");

  const auto decimal = member.option<std::string>("decimal", "");
  if (decimal == "." || decimal == ",") {
    options.decimal = decimal.front();
  } else if (!decimal.empty()) {
    member.reject_option("decimal", R"(must be "." or ",")");
  }

  const auto dates = member.option<std::string>("dates", "");
  if (dates == "day-first") {
    options.dates = formats::DayOrder::day_first;
  } else if (dates == "month-first") {
    options.dates = formats::DayOrder::month_first;
  } else if (!dates.empty()) {
    member.reject_option("dates", R"(must be "day-first" or "month-first")");
  }

  options.text = strings(member, "text");
  options.missing = strings(member, "missing");
  return options;
}

}  // namespace tactus::player
