#include "rti/federation/overrides.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "protocols/spelling.hpp"
#include "rti/federation/file_text.hpp"
#include "rti/federation/keys.hpp"
#include "rti/federation/toml_syntax.hpp"

namespace tactus::rti {
namespace {

using Type = Setting::Type;

constexpr std::uint64_t kAfterTheFile = std::uint64_t{1} << 63;
constexpr std::string_view kForms =
    "Write federation.KEY, stop.when, measures.NAME, FEDERATE.KEY, FEDERATE.params.NAME or "
    "FEDERATE.inputs.NAME.";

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
    if (const std::string both = key_ + value_; utf8_length(both) < both.size()) {
      report("this is not UTF-8.");
    } else if (parts_.size() < 2) {
      report_form();
    } else if (parts_[0] == "federation" || parts_[0] == "stop" || parts_[0] == "measures") {
      apply_to_table(document);
    } else if (Setting* federate = find_federate(document)) {
      apply_to_federate(*federate);
    }
  }

 private:
  void apply_to_table(Setting& document) {
    Setting* table = enter(document, parts_[0]);
    if (table == nullptr) return;
    const Table kind = parts_[0] == "stop" ? Table::stop : Table::federation;
    const bool is_measure = parts_[0] == "measures";
    if (!is_measure && !check_key(*table, kind)) return;
    if (parts_.size() > 2) return report_form();
    if (is_measure && !check_removal(*table)) return;
    assign(*table);
  }

  void apply_to_federate(Setting& federate) {
    if (!check_key(federate, Table::federate)) return;
    if (parts_.size() == 2) return assign(federate);
    if (parts_[1] != "params" && (parts_[1] != "inputs" || parts_.size() > 3)) return report_form();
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

  Setting* find_federate(Setting& document) {
    Setting* list = document.find("federate");
    // A file whose federates cannot be told apart gets a mistake of its own.
    if (list == nullptr || list->type != Type::array) return nullptr;
    std::vector<std::string> known{"federation", "stop", "measures"};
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
                         protocols::did_you_mean(parts_[0], known)));
    }
    return nullptr;
  }

  // Creates the table if it is missing. Null if the key holds something else.
  Setting* enter(Setting& table, const std::string& key) const {
    Setting* inner = table.find(key);
    if (inner == nullptr) {
      inner = &table.items.emplace_back();
      inner->key = key;
      inner->place = place_;
    }
    return inner->type == Type::table ? inner : nullptr;
  }

  bool check_key(const Setting& table, Table kind) {
    const std::string& key = parts_[1];
    // Removing an unknown key that the file has mends the file.
    if (has_key(kind, key) || (value_.empty() && table.find(key) != nullptr)) return true;
    const Setting* params = table.find("params");
    std::string meant = fmt::format("{}.{}", parts_[0], *protocols::nearest(key, keys_of(kind)));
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
                       protocols::did_you_mean(parts_.back(), table.keys())));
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
