// The tables of a federation file that have fixed keys, and those keys.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::rti {

// Of one federate, and of all together.
inline constexpr std::uint32_t kMostProcesses = 10'000;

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

// What a key's value looks like. Its reader knows the finer rules.
enum class Form : std::uint8_t {
  text,
  texts,  // One, or a list.
  choice,
  boolean,
  integer,
  number,
  time,
  instant,  // A time or a date.
  size,
  command,
  table,        // Of anything.
  named_texts,  // A table of texts.
  conditions,
  inputs,
  iteration,
  anything,
  section,   // A table of the kind `inner`.
  sections,  // A list of those.
};

struct Key {
  std::string name;
  Form form;
  std::string_view meaning;
  std::vector<std::string> choices{};
  bool required = false;
  Table inner = Table::top;
  std::uint64_t least = 0;  // With the next, the range of an integer.
  std::uint64_t most = 0;
};

const std::vector<Key>& definitions_of(Table table);
// Null if it is not a key of that table.
const Key* definition_of(Table table, std::string_view key);
// None if it is not a key of that table, or takes other values.
std::vector<std::string> choices_of(Table table, std::string_view key);
std::vector<std::string> keys_of(Table table);
bool has_key(Table table, std::string_view key);

// The table with a heading that takes `key`. Where two do, it is the one more often meant.
std::optional<Table> home_of(std::string_view key);

// Such as "[federation]" or "[[federate]]".
std::string_view heading_of(Table table);

}  // namespace tactus::rti
