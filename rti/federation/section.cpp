#include "rti/federation/section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <span>
#include <utility>

#include "formats/spelling.hpp"

namespace tactus::rti {
namespace {

using protocols::Decimal;
using Type = Setting::Type;

std::optional<std::uint64_t> whole_number(const Setting& setting) {
  if (setting.type == Type::integer && setting.integer >= 0) return setting.integer;
  // TOML makes 1e6 a float. From 2^53 on, a float may not be the number that was written.
  if (setting.type == Type::number && setting.number >= 0 && setting.number < 0x1p53 &&
      setting.number == std::floor(setting.number)) {
    return static_cast<std::uint64_t>(setting.number);
  }
  // TOML's integers end at 2^63 - 1, so the command line's larger ones arrive as text.
  if (setting.typed) {
    const std::string_view digits = *setting.typed;
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
    if (error == std::errc{} && end == digits.end()) return number;
  }
  return std::nullopt;
}

}  // namespace

Section::Section(const Setting* table, std::string label, Mistakes& mistakes)
    : table_(table), label_(std::move(label)), mistakes_(mistakes) {}

void Section::check_keys(Table kind) {
  kind_ = kind;
  if (table_ == nullptr) return;
  for (const Setting& setting : table_->items) {
    if (!has_key(kind, setting.key)) report_unknown(setting, kind);
  }
}

void Section::report_unknown(const Setting& setting, Table kind) {
  const std::string& key = setting.key;
  const bool has_heading = kind != Table::input && kind != Table::iterate;
  if (const auto home = home_of(key); home && has_heading) {
    const std::string here =
        kind == Table::top ? "at the top of the file" : fmt::format("under {}", heading_of(kind));
    report(setting.place,
           fmt::format(R"("{}" belongs under {}, not {}.)", key, heading_of(*home), here));
    mistakes_.note_attempt(key);
    return;
  }
  if (has_heading && has_key(Table::top, key)) {
    report(
        setting.place,
        fmt::format(R"("{}" is not a key of {}. It is a table of its own: write {}.)", key, label_,
                    key == "federate" || key == "link" || key == "function" ? "[[" + key + "]]"
                                                                            : "[" + key + "]"));
    mistakes_.note_attempt(key);
    return;
  }
  for (const char* inner : {"params", "inputs"}) {
    if (kind != Table::top || setting.find(inner) == nullptr) continue;
    report(setting.place,
           fmt::format(R"(unknown table "{0}". For a federate's {1}, write [federate.{1}] below )"
                       "its [[federate]].",
                       key, inner));
    return;
  }
  const std::string meant = *formats::nearest(key, keys_of(kind));
  const bool is_table = setting.type == Type::table || setting.type == Type::array;
  const std::string what = kind != Table::top ? fmt::format(R"(key "{}" in {})", key, label_)
                           : is_table         ? fmt::format(R"(table "{}")", key)
                                              : fmt::format(R"(key "{}")", key);
  report(setting.place, fmt::format(R"(unknown {}. Did you mean "{}"?)", what, meant));
  suggested_.insert(meant);
  mistakes_.note_attempt(meant);
}

const Setting* Section::find(std::string_view key) const {
  return table_ == nullptr ? nullptr : table_->find(key);
}

bool Section::attempted(const std::string& key) const {
  return find(key) != nullptr || suggested_.contains(key);
}

const Setting* Section::table(std::string_view key) const {
  const Setting* setting = find(key);
  if (setting == nullptr || setting->type == Type::table) return setting;
  want(*setting, "a table");
  return nullptr;
}

std::optional<std::string> Section::text(std::string_view key) const {
  const Setting* setting = find(key);
  if (setting == nullptr) return std::nullopt;
  auto text = setting->as_text();
  if (!text) want(*setting, "text in quotes");
  return text;
}

std::optional<std::string> Section::choice(std::string_view key) const {
  const Setting* setting = find(key);
  const std::vector<std::string> choices = choices_of(kind_, key);
  if (setting == nullptr || choices.empty()) return std::nullopt;
  auto word = setting->as_text();
  if (!word) {
    want(*setting, alternatives(choices));
  } else if (std::ranges::count(choices, *word) == 0) {
    report(setting->place,
           fmt::format(R"(unknown {} "{}" in {}.{} The choices are {}.)", key, *word, label_,
                       formats::did_you_mean(*word, choices), alternatives(choices)));
    return std::nullopt;
  }
  return word;
}

std::vector<const Setting*> Section::texts(std::string_view key, std::string_view example) const {
  const Setting* setting = find(key);
  std::vector<const Setting*> items;
  if (setting == nullptr) return items;
  for (const Setting& item :
       setting->type == Type::array ? std::span(setting->items) : std::span(setting, 1)) {
    if (item.type == Type::text) {
      items.push_back(&item);
      continue;
    }
    report(item.place, fmt::format(R"({} must be names in quotes, such as ["{}"], but {} {}.)",
                                   subject(*setting), example, &item == setting ? "is" : "holds",
                                   item.description()));
  }
  return items;
}

std::optional<bool> Section::boolean(std::string_view key) const {
  const Setting* setting = find(key);
  if (setting == nullptr) return std::nullopt;
  if (setting->type == Type::boolean) return setting->boolean;
  want(*setting, "true or false");
  return std::nullopt;
}

std::optional<std::uint64_t> Section::integer(std::string_view key) const {
  const Setting* setting = find(key);
  const Key* range = definition_of(kind_, key);
  if (setting == nullptr || range == nullptr) return std::nullopt;
  const auto number = whole_number(*setting);
  if (number && *number >= range->least && *number <= range->most) return number;
  want(*setting, fmt::format("an integer from {} to {}", range->least, range->most));
  return std::nullopt;
}

std::optional<double> Section::number(std::string_view key, std::string_view wanted) const {
  const Setting* setting = find(key);
  if (setting == nullptr) return std::nullopt;
  if (setting->type == Type::integer && setting->integer >= 0) {
    return static_cast<double>(setting->integer);
  }
  if (setting->type == Type::number && setting->number >= 0 && std::isfinite(setting->number)) {
    return setting->number;
  }
  want(*setting, wanted);
  return std::nullopt;
}

std::optional<Decimal> Section::seconds(std::string_view key) const {
  const Setting* setting = find(key);
  if (setting == nullptr) return std::nullopt;
  try {
    if (setting->type == Type::integer) return Decimal::parse(std::to_string(setting->integer));
    if (setting->type == Type::number) return Decimal::shortest(setting->number);
    if (setting->type == Type::text) return Decimal::parse(setting->text);
    want(*setting, R"(a time, such as 0.1 or "100 ms")");
  } catch (const protocols::TimeError& error) {
    reject(*setting, error.what());
  }
  return std::nullopt;
}

std::optional<protocols::Ticks> Section::ticks(
    std::string_view key, const std::optional<protocols::Resolution>& resolution) const {
  const auto time = seconds(key);
  return time ? ticks(*find(key), *time, resolution) : std::nullopt;
}

std::optional<protocols::Ticks> Section::ticks(
    const Setting& setting, Decimal time,
    const std::optional<protocols::Resolution>& resolution) const {
  if (!resolution) return std::nullopt;
  try {
    return resolution->ticks(time);
  } catch (const protocols::TimeError& error) {
    reject(setting, error.what());
    return std::nullopt;
  }
}

protocols::Ticks Section::period(std::string_view key,
                                 const std::optional<protocols::Resolution>& resolution) const {
  using protocols::Ticks;
  const auto time = ticks(key, resolution);
  if (time != Ticks{0}) return time.value_or(Ticks{0});
  if (seconds(key)->digits == 0) {
    want(*find(key), "a time above 0");
  } else {
    reject(*find(key), fmt::format("it rounds to 0 at a resolution of {}. Choose a longer {} or a "
                                   "finer [federation] resolution",
                                   resolution->text(Ticks{1}), key));
  }
  return Ticks{0};
}

void Section::want(const Setting& setting, std::string_view wanted) const {
  report(setting.place,
         fmt::format("{} must be {}, but is {}.", subject(setting), wanted, setting.description()));
}

void Section::reject(const Setting& setting, std::string_view cause) const {
  report(setting.place, fmt::format("{}: {}.", subject(setting), cause));
}

std::string Section::subject(const Setting& setting) const {
  return fmt::format(R"("{}" in {})", setting.key, label_);
}

}  // namespace tactus::rti
