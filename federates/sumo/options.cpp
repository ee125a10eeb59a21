#include "options.hpp"

#include <charconv>
#include <vector>

#include "formats/json_reader.hpp"
#include "formats/spelling.hpp"

namespace tactus::sumo {
namespace {

using formats::JsonKind;

std::string shortest(double number) {
  char text[400];
  return {text, std::to_chars(text, text + sizeof text, number, std::chars_format::fixed).ptr};
}

// TOML reads `device.rerouting.period = 60` as tables within tables. A list has commas in SUMO.
void flatten(formats::JsonReader& json, const std::string& name, Options& options) {
  const JsonKind kind = json.peek();
  if (kind == JsonKind::object) {
    json.object([&](const std::string& key) { flatten(json, name + '.' + key, options); });
  } else if (kind == JsonKind::array) {
    options.emplace(name, "");
    json.array([&] { flatten(json, name, options); });
  } else {
    std::string& text = options[name];
    if (!text.empty()) text += ',';
    text += kind == JsonKind::string ? json.string() : std::string(json.skip());
  }
}

Options flattened(const std::string& name, const Value& value) {
  Options options;
  if (value.type() == Type::json) {
    formats::JsonReader json(value.data());
    flatten(json, name, options);
  } else if (value.type() == Type::vector) {
    std::string& text = options[name];
    for (const double number : value.as<std::vector<double>>()) {
      text += (text.empty() ? "" : ",") + shortest(number);
    }
  } else if (value.type() == Type::boolean) {
    options[name] = value.as<bool>() ? "true" : "false";
  } else {
    options[name] = value.type() == Type::text ? value.data() : shortest(value.as<double>());
  }
  return options;
}

std::string suggestion(const std::string& name, const Options& known) {
  std::vector<std::string> names;
  for (const auto& each : known) names.push_back(each.first);
  return "Did you mean \"" + tactus::formats::nearest(name, names).value_or("") + "\"?";
}

}  // namespace

Options options_of(Member& member) {
  const auto params = member.params();
  const Options known = params.empty() ? Options() : Simulator::known_options();
  Options options;
  for (const auto& [param, value] : params) {
    for (const auto& [name, text] : flattened(param, value)) {
      const std::string subject = name == param ? "" : "has \"" + name + "\", which ";
      const auto found = known.find(name);
      if (found == known.end()) {
        member.reject_param(param, subject + "is no option of SUMO. " + suggestion(name, known));
      }
      const auto fixed = Simulator::fixed_options().find(found->second);
      if (fixed != Simulator::fixed_options().end() && fixed->second != text) {
        member.reject_param(param, subject + "is always " + fixed->second + " in a federation");
      }
      options[found->second] = text;
    }
  }
  return options;
}

int seed_of(const Member& member) {
  // Far apart, so that the processes of runs with neighbouring seeds do not share one.
  constexpr std::uint64_t kApart = 1'000'003;
  return static_cast<int>((member.seed() + kApart * member.index()) % (1U << 31));
}

}  // namespace tactus::sumo
