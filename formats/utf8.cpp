#include "formats/utf8.hpp"

#include <algorithm>

namespace tactus::formats {
namespace {

bool continues(char byte) { return (byte & 0xC0) == 0x80; }

}  // namespace

std::size_t character_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) return 1;
  const std::size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (first < 0xC2 || first > 0xF4 || text.size() < length) return 0;
  if (!std::all_of(text.begin() + 1, text.begin() + length, continues)) return 0;

  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (first == 0xE0 && second < 0xA0) || (first == 0xF0 && second < 0x90);
  const bool surrogate = first == 0xED && second >= 0xA0;
  const bool past_unicode = first == 0xF4 && second >= 0x90;
  return overlong || surrogate || past_unicode ? 0 : length;
}

std::size_t utf8_length(std::string_view text) {
  std::size_t good = 0;
  while (good < text.size()) {
    const std::size_t length = character_length(text.substr(good));
    if (length == 0) break;
    good += length;
  }
  return good;
}

bool is_utf8(std::string_view text) { return utf8_length(text) == text.size(); }

std::string repaired(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    out += length == 0 ? "\xEF\xBF\xBD" : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLength = 100;
  std::size_t end = std::min(text.size(), kLength);
  while (end < std::min(text.size(), kLength + 3) && continues(text[end])) ++end;
  std::string out = repaired(text.substr(0, end));
  std::replace_if(out.begin(), out.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  return end < text.size() ? out + "..." : out;
}

void append_code_point(std::string& out, std::uint32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80 >> following) | (code >> (6 * following)));
  for (int i = following - 1; i >= 0; --i) {
    out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
  }
}

std::string from_octets(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    std::size_t good = 0;
    while (good < bytes.size() && static_cast<unsigned char>(bytes[good]) < 0x80) ++good;
    if (good == 0) good = character_length(bytes);
    text += bytes.substr(0, good);
    if (good == 0) append_code_point(text, static_cast<unsigned char>(bytes.front()));
    bytes.remove_prefix(good == 0 ? 1 : good);
  }
  return text;
}

std::string from_utf16(std::string_view bytes, bool little_endian) {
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
    append_code_point(text, code >= 0xD800 && code < 0xE000 ? 0xFFFD : code);
  }
  return text;
}

}  // namespace tactus::formats
