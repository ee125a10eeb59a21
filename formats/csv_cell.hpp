// What a cell of a CSV file can hold, and how text is written so that it stays text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tactus::formats {

// The number that `cell` is if `decimal` is its decimal mark, as std::from_chars reads it: with a
// point, and no plus sign or marks between thousands. NaN and infinities count as numbers.
std::optional<std::string> plain_number(std::string_view cell, char decimal);

// For "true" and "false" in any letter case.
std::optional<bool> truth_of(std::string_view cell);

// Whether it is a JSON array or object.
bool is_structure(std::string_view cell);

// Quotes do not keep a spreadsheet from running a formula, but a leading apostrophe does.
bool could_be_formula(std::string_view text);

// Whether the text needs that apostrophe to come back as itself: it is blank, or passes for a
// formula, for another value, or for such a text with its apostrophe.
bool needs_apostrophe(std::string_view text);

// The text less an apostrophe that it needed; nothing if it has none such.
std::optional<std::string_view> behind_apostrophe(std::string_view cell);

// In quotes, with U+FFFD for each NUL and each byte that is not UTF-8.
void append_text_cell(std::string& out, std::string_view text, bool apostrophe);

}  // namespace tactus::formats
