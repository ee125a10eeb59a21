#include "rti/federation/overrides.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "formats/spelling.hpp"
#include "formats/utf8.hpp"
#include "rti/federation/keys.hpp"
#include "rti/federation/nesting.hpp"
#include "rti/federation/toml_syntax.hpp"

namespace tactus::rti {
namespace {

using Type = Setting::Type;

constexpr std::uint64_t kAfterTheFile = std::uint64_t{1} << 63;
constexpr std::string_view kForms =
    "Write federation.KEY, stop.KEY, stop.when.NAME, measures.NAME, record.KEY, FEDERATE.KEY, "
    "FEDERATE.params.NAME, FEDERATE.inputs.NAME, FEDERATE.units.TOPIC or link.FROM.TO.KEY.";

std::string trimmed(std::string text) {
  absl::StripAsciiWhitespace(&text);
  return text;
}

// Splits at the dots outside double quotes. Empty if the key is malformed.
std::vector<std::string> split_key(const std::string& key) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  for (const char each : key) {
    if (each == '"') {
      quoted = !quoted;
    } else if (each == '.' && !quoted) {
      parts.emplace_back();
    } else {
      parts.back() += each;
    }
  }
  if (quoted || std::ranges::count(parts, "") > 0) parts.clear();
  return parts;
}

Setting value_of(const std::string& text, const Place& place) {
  Setting bare;
  bare.type = Type::text;
  bare.place = place;
  bare.text = text;
  Setting value = parse_toml_value(text, place).value_or(bare);
  value.typed = text;
  return value;
}

bool holds_values(const std::string& key) { return key == "params" || key == "options"; }

// One override on its way into the document.
class Edit {
 public:
  Edit(const Override& given, std::uint64_t rank, Mistakes& mistakes)
      : key_(trimmed(given.key)),
        parts_(split_key(key_)),
        value_(trimmed(given.value)),
        place_{given.origin, rank},
        mistakes_(mistakes) {}

  void apply(Setting& document) {
    if (parts_.size() > kDeepestSetting) refuse_nesting(place_.origin);
    if (const std::string both = key_ + value_; !formats::is_utf8(both)) {
      report("this is not UTF-8.");
    } else if (parts_.size() < 2) {
      report_form();
    } else if (parts_[0] == "federation" || parts_[0] == "stop" || parts_[0] == "measures" ||
               parts_[0] == "record") {
      apply_to_table(document);
    } else if (names_link()) {
      apply_to_link(document);
    } else if (Setting* function = find_function(document)) {
      apply_to_federate(*function, Table::function);
    } else if (Setting* federate = find_federate(document)) {
      apply_to_federate(*federate, Table::federate);
    }
  }

 private:
  void apply_to_table(Setting& document) {
    Setting* table = enter(document, parts_[0]);
    if (table == nullptr) return;
    const Table kind = parts_[0] == "stop"     ? Table::stop
                       : parts_[0] == "record" ? Table::record
                                               : Table::federation;
    const bool is_measure = parts_[0] == "measures";
    if (!is_measure && !check_key(*table, kind)) return;
    if (kind == Table::stop && parts_[1] == "when" && parts_.size() == 3)
      return apply_to_conditions(*table);
    if (parts_.size() > 2) return report_form();
    if (is_measure && !check_removal(*table)) return;
    assign(*table);
  }

  void apply_to_conditions(Setting& stop) {
    Setting* conditions = enter(stop, "when");
    if (conditions == nullptr) {
      return report(
          R"(the file's stop condition has no name. Set stop.when, or clear it first with "stop.when=".)");
    }
    if (check_removal(*conditions)) assign(*conditions);
  }

  void apply_to_federate(Setting& federate, Table kind) {
    if (!check_key(federate, kind)) return;
    if (parts_.size() == 2) return assign(federate);
    if (parts_[1] == "iterate" && parts_.size() == 3) return apply_to_iteration(federate);
    if (parts_[1] == "inputs" && parts_.size() == 4) return apply_to_input(federate);
    const bool is_entry = (parts_[1] == "inputs" || parts_[1] == "units") && parts_.size() == 3;
    if (!holds_values(parts_[1]) && !is_entry) return report_form();
    Setting* table = enter(federate, parts_[1]);
    if (table == nullptr) return;
    for (const std::string& part : std::span(parts_).subspan(2, parts_.size() - 3)) {
      Setting* inner = enter(*table, part);
      if (inner == nullptr) {
        return report(fmt::format(R"("{}" is {}, not a table, so it has no keys.)", part,
                                  table->find(part)->description()));
      }
      inner->place = place_;  // The parameter as a whole is no longer the file's.
      table = inner;
    }
    if (check_removal(*table)) assign(*table);
  }

  void apply_to_iteration(Setting& federate) {
    if (!check_last_key(Table::iterate)) return;
    Setting* iterate = federate.find("iterate");
    const bool is_table = iterate != nullptr && iterate->type == Type::table;
    if (!is_table && value_.empty()) return;
    if (!is_table && iterate != nullptr) *iterate = new_table("iterate");
    assign(*enter(federate, "iterate"));
  }

  void apply_to_input(Setting& federate) {
    if (!check_last_key(Table::input)) return;
    Setting* inputs = enter(federate, "inputs");
    if (inputs == nullptr) return;
    Setting* input = inputs->find(parts_[2]);
    if (input == nullptr && parts_.back() != "from") {
      return report(fmt::format(R"(federate "{}" has no input "{}" in the file.{})", parts_[0],
                                parts_[2], formats::did_you_mean(parts_[2], inputs->keys())));
    }
    if (input != nullptr && input->type != Type::table) {
      Setting from = std::exchange(*input, new_table(parts_[2]));
      from.key = "from";
      input->items.push_back(std::move(from));
    }
    assign(*enter(*inputs, parts_[2]));
  }

  // A federate may be named "link" too. Its own keys of this length go through a table.
  bool names_link() const {
    return parts_[0] == "link" && parts_.size() == 4 && !holds_values(parts_[1]) &&
           parts_[1] != "inputs";
  }

  void apply_to_link(Setting& document) {
    const std::string& key = parts_.back();
    if (!has_key(Table::link, key) || key == "from" || key == "to") return report_form();
    if (document.find("link") == nullptr) enter(document, "link")->type = Type::array;
    Setting& list = *document.find("link");
    if (list.type != Type::array) return;
    const auto is_meant = [&](const Setting& link) {
      const Setting* from = link.find("from");
      const Setting* to = link.find("to");
      return from != nullptr && to != nullptr && from->text == parts_[1] && to->text == parts_[2];
    };
    if (const auto link = std::ranges::find_if(list.items, is_meant); link != list.items.end()) {
      if (check_removal(*link)) assign(*link);
      if (link->items.size() == 2) list.items.erase(link);  // It has only its ends.
      return;
    }
    if (value_.empty()) {
      return report(
          fmt::format(R"(there is no link from "{}" to "{}" to remove.)", parts_[1], parts_[2]));
    }
    Setting& link = list.items.emplace_back(new_table(""));
    for (const auto& [side, name] : {std::pair("from", parts_[1]), std::pair("to", parts_[2])}) {
      Setting& end = *enter(link, side);
      end.type = Type::text;
      end.text = name;
    }
    assign(link);
  }

  Setting* find_function(Setting& document) const {
    Setting* list = document.find("function");
    if (list == nullptr) return nullptr;
    const auto found = std::ranges::find_if(list->items, [&](const Setting& function) {
      const Setting* name = function.find("name");
      return name != nullptr && name->as_text() == parts_[0];
    });
    return found == list->items.end() ? nullptr : &*found;
  }

  Setting* find_federate(Setting& document) {
    Setting* list = document.find("federate");
    // A file whose federates cannot be told apart gets a mistake of its own.
    if (list == nullptr || list->type != Type::array) return nullptr;
    std::vector<std::string> known{"federation", "stop", "measures", "record"};
    bool all_named = true;
    for (Setting& federate : list->items) {
      const Setting* setting = federate.find("name");
      const auto name = setting == nullptr ? std::nullopt : setting->as_text();
      if (name == parts_[0]) return &federate;
      if (name) known.push_back(*name);
      all_named = all_named && name;
    }
    if (all_named) {
      report(fmt::format(R"(there is no federate or table "{}".{})", parts_[0],
                         formats::did_you_mean(parts_[0], known)));
    }
    return nullptr;
  }

  // Creates the table if it is missing. Null if the key holds something else.
  Setting* enter(Setting& table, const std::string& key) const {
    Setting* inner = table.find(key);
    if (inner == nullptr) inner = &table.items.emplace_back(new_table(key));
    return inner->type == Type::table ? inner : nullptr;
  }

  Setting new_table(const std::string& key) const {
    Setting table;
    table.key = key;
    table.place = place_;
    return table;
  }

  bool check_last_key(Table kind) {
    if (has_key(kind, parts_.back())) return true;
    report(fmt::format(R"(unknown key "{}" in "{}". Did you mean "{}"?)", parts_.back(), key_,
                       *formats::nearest(parts_.back(), keys_of(kind))));
    return false;
  }

  bool check_key(const Setting& table, Table kind) {
    const std::string& key = parts_[1];
    // Removing an unknown key that the file has mends the file.
    if (has_key(kind, key) || (value_.empty() && table.find(key) != nullptr)) return true;
    const Setting* params = table.find("params");
    std::string meant = fmt::format("{}.{}", parts_[0], *formats::nearest(key, keys_of(kind)));
    if (params != nullptr && params->find(key) != nullptr) {
      meant = fmt::format("{}.params.{}", parts_[0], key);
    } else if (home_of(key)) {
      meant = full_key(key);
    }
    report(fmt::format(R"(unknown key "{}.{}". Did you mean "{}"?)", parts_[0], key, meant));
    return false;
  }

  // The user chooses the names in this table, so a slip shows only as a name that is not there.
  bool check_removal(const Setting& table) {
    if (!value_.empty() || table.find(parts_.back()) != nullptr) return true;
    report(fmt::format(R"(there is no "{}" to remove.{})", key_,
                       formats::did_you_mean(parts_.back(), table.keys())));
    return false;
  }

  void assign(Setting& table) const {
    const std::string& key = parts_.back();
    if (value_.empty()) {
      std::erase_if(table.items, [&](const Setting& item) { return item.key == key; });
      return;
    }
    Setting* slot = table.find(key);
    if (slot == nullptr) slot = &table.items.emplace_back();
    *slot = value_of(value_, place_);
    slot->key = key;
  }

  // How --set spells a key that some table takes.
  static std::string full_key(const std::string& key) {
    const auto home = home_of(key);
    if (home == Table::link)
      return "link.FROM.TO." + (key == "from" || key == "to" ? "lookahead" : key);
    if (home == Table::record) return "record." + key;
    return fmt::format(
        "{}.{}",
        home == Table::federation ? "federation" : (home == Table::stop ? "stop" : "FEDERATE"),
        key);
  }

  void report_form() {
    const std::string advice =
        home_of(key_) ? fmt::format(R"(Did you mean "{}"?)", full_key(key_)) : std::string(kForms);
    report(fmt::format(R"("{}" is not a key that can be set. {})", key_, advice));
  }

  void report(const std::string& cause) { mistakes_.add(place_, cause); }

  std::string key_;
  std::vector<std::string> parts_;
  std::string value_;
  Place place_;
  Mistakes& mistakes_;
};

}  // namespace

Override Override::from_assignment(const std::string& assignment) {
  Origin origin = "--set " + assignment;
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw Mistake(mistake_line(origin, "write KEY=VALUE, such as federation.until=60."));
  }
  return {assignment.substr(0, equals), assignment.substr(equals + 1), std::move(origin)};
}

void apply_overrides(const std::vector<Override>& overrides, Setting& document,
                     Mistakes& mistakes) {
  std::uint64_t rank = kAfterTheFile;
  for (const Override& given : overrides) Edit(given, rank++, mistakes).apply(document);
}

}  // namespace tactus::rti
