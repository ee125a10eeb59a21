// Checks, repairs and shortens UTF-8, and turns other encodings into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace tactus::formats {

// The length of the character that `text` starts with, or 0 if that is not valid UTF-8.
std::size_t character_length(std::string_view text);

// The length of the longest start of `text` that is UTF-8.
std::size_t utf8_length(std::string_view text);

bool is_utf8(std::string_view text);

// With U+FFFD in place of each byte that is not part of a valid character.
std::string repaired(std::string_view text);

// The start of `text`, repaired, to quote in a message of one line.
std::string excerpt(std::string_view text);

// A surrogate is encoded like any other code point, although the result is not valid UTF-8.
void append_code_point(std::string& out, std::uint32_t code);

// UTF-8 stays as it is, and any other byte is taken for Latin-1.
std::string from_octets(std::string_view bytes);

// A lone surrogate becomes U+FFFD.
std::string from_utf16(std::string_view bytes, bool little_endian);

}  // namespace tactus::formats
