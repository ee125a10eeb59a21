// Turns the text of files and of string values into UTF-8.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/utf8.hpp"

namespace tactus::protocols::hla {

// UTF-8 stays as it is, and any other byte is taken for Latin-1.
inline std::string from_octets(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    std::size_t good = 0;
    while (good < bytes.size() && static_cast<unsigned char>(bytes[good]) < 0x80) ++good;
    if (good == 0) good = formats::character_length(bytes);
    text += bytes.substr(0, good);
    if (good == 0) formats::append_code_point(text, static_cast<unsigned char>(bytes.front()));
    bytes.remove_prefix(good == 0 ? 1 : good);
  }
  return text;
}

// A lone surrogate becomes U+FFFD.
inline std::string from_utf16(std::string_view bytes, bool little_endian) {
  const auto unit = [&](std::size_t at) -> std::uint32_t {
    if (at + 1 >= bytes.size()) return 0;
    const std::uint32_t first = static_cast<unsigned char>(bytes[at]);
    const std::uint32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return little_endian ? second << 8 | first : first << 8 | second;
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    std::uint32_t code = unit(at);
    if ((code & 0xFC00) == 0xD800 && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    formats::append_code_point(text, code >= 0xD800 && code < 0xE000 ? 0xFFFD : code);
  }
  return text;
}

}  // namespace tactus::protocols::hla
