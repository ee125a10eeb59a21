// Writes JSON's strings and numbers, each in one canonical way.
#pragma once

#include <string>
#include <string_view>

namespace tactus::formats {

// Takes what JsonReader::string gives. Escapes only '"', '\', control characters and lone
// surrogates.
void append_string(std::string& out, std::string_view text);

// The shortest decimal that reads back as `number`, with ".0" or an exponent so that no reader
// takes it for an integer; or NaN, Infinity or -Infinity.
void append_number(std::string& out, double number);

// As a string, with padding.
void append_base64(std::string& out, std::string_view bytes);

}  // namespace tactus::formats
