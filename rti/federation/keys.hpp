// The tables of a federation file that have fixed keys, and those keys.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::rti {

enum class Table : std::uint8_t {
  top,
  federation,
  federate,
  function,
  stop,
  record,
  link,
  input,
  iterate
};

std::vector<std::string> keys_of(Table table);
bool has_key(Table table, std::string_view key);

// The table with a heading that takes `key`. Where two do, it is the one more often meant.
std::optional<Table> home_of(std::string_view key);

// Such as "[federation]" or "[[federate]]".
std::string_view heading_of(Table table);

}  // namespace tactus::rti
