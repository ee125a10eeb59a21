#include "federate_sdk/src/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "federate_sdk/src/values.hpp"
#include "formats/spelling.hpp"

namespace tactus::detail {

Settings::Settings(const char* noun, const protocols::Welcome& welcome,
                   const std::vector<protocols::Parameter>& given)
    : noun_(noun), welcome_(welcome), given_(given) {
  for (const auto& setting : given) values_.emplace_back(to_view(setting.value.view()));
}

const Value* Settings::read(std::string_view name) {
  if (std::ranges::find(asked_for_, name) == asked_for_.end()) asked_for_.emplace_back(name);
  const auto found = std::ranges::find(given_, name, &protocols::Parameter::name);
  return found == given_.end() ? nullptr : &values_[found - given_.begin()];
}

void Settings::read_all() {
  for (const auto& setting : given_) read(setting.name);
}

std::string Settings::objection(std::string_view name, const std::string& cause) const {
  std::string origin = welcome_.origin;
  std::string hint;
  for (const auto& setting : given_) {
    if (setting.name == name) {
      origin = setting.origin;
      hint.clear();
      break;
    }
    if (formats::looks_like(setting.name, name)) {
      hint = fmt::format(R"(. Is "{}" at {} meant for it?)", setting.name, setting.origin);
    }
  }
  return fmt::format(R"({}: {} "{}" of federate "{}" {}{})", origin, noun_, name, welcome_.federate,
                     cause, hint);
}

std::optional<std::string> Settings::first_unread() const {
  for (const auto& setting : given_) {
    if (std::ranges::find(asked_for_, setting.name) != asked_for_.end()) continue;
    return fmt::format(R"({}: federate "{}" has no {} "{}".{})", setting.origin, welcome_.federate,
                       noun_, setting.name,
                       asked_for_.empty() ? " A program reads them before it first advances"
                                          : formats::did_you_mean(setting.name, asked_for_));
  }
  return std::nullopt;
}

}  // namespace tactus::detail
