// A table of the file, `params` or `options`, and which of its names the program has asked for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "tactus/value.hpp"

namespace tactus::detail {

class Settings {
 public:
  // `noun` names one of them in messages. Both references are kept.
  Settings(const char* noun, const protocols::Welcome& welcome,
           const std::vector<protocols::Parameter>& given);

  // Null if the file has no such name.
  const Value* read(std::string_view name);
  void read_all();

  // Each gives a mistake with its file and line.
  std::string objection(std::string_view name, const std::string& cause) const;
  std::optional<std::string> first_unread() const;

 private:
  const char* noun_;
  const protocols::Welcome& welcome_;
  const std::vector<protocols::Parameter>& given_;
  std::vector<Value> values_;
  std::vector<std::string> asked_for_;
};

}  // namespace tactus::detail
