// A TOML value that knows where it was written, whether in the file or on the command line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rti/federation/mistakes.hpp"

namespace tactus::rti {

struct Setting {
  enum class Type : std::uint8_t { boolean, integer, number, text, date, array, table };

  Type type = Type::table;
  std::string key;  // Empty for an array's element.
  Place place;

  bool boolean = false;
  std::int64_t integer = 0;
  double number = 0;
  std::string text;            // Also of a date or a time of day.
  std::vector<Setting> items;  // Of an array or a table, in the order written.

  // An override's value as it was typed.
  std::optional<std::string> typed;

  // Null unless this is a table that has the key.
  const Setting* find(std::string_view name) const;
  Setting* find(std::string_view name);
  std::vector<std::string> keys() const;

  // The value for a key that takes text. The command line needs no quotes, so there `5` is text.
  std::optional<std::string> as_text() const;

  // For messages: `the number 2.5`, `an array`.
  std::string description() const;
};

// The shortest decimal that reads back as `number`, with ".0" or an exponent; or else NaN, Infinity
// or -Infinity.
std::string float_text(double number);

// Replaces each {index}.
std::string expand_index(std::string_view text, std::uint32_t index);

}  // namespace tactus::rti
