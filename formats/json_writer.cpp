#include "formats/json_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace tactus::formats {
namespace {

void append_escape(std::string& out, std::uint32_t code) {
  constexpr std::string_view kMeanings = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  out += '\\';
  const std::size_t found = kMeanings.find(static_cast<char>(code));
  if (code < 0x80 && found != std::string_view::npos) {
    out += kLetters[found];
    return;
  }
  out += 'u';
  for (int shift = 12; shift >= 0; shift -= 4) out += "0123456789abcdef"[(code >> shift) & 0xF];
}

}  // namespace

void append_string(std::string& out, std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  out += '"';
  std::size_t uncopied = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint32_t code = byte(i);
    const bool surrogate = code == 0xED && i + 2 < text.size() && byte(i + 1) >= 0xA0;
    if (code >= ' ' && code != '"' && code != '\\' && !surrogate) continue;
    out.append(text, uncopied, i - uncopied);
    if (surrogate) {
      code = 0xD000 | (byte(i + 1) & 0x3F) << 6 | (byte(i + 2) & 0x3F);
      i += 2;
    }
    append_escape(out, code);
    uncopied = i + 1;
  }
  out.append(text, uncopied);
  out += '"';
}

void append_number(std::string& out, double number) {
  if (!std::isfinite(number)) {
    out += std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity";
    return;
  }
  // Below 1e16 the fixed form needs no digit that the shortest decimal does not have.
  const double size = std::fabs(number);
  const bool fixed = size == 0 || (size >= 1e-4 && size < 1e16);
  std::array<char, 32> text;
  char* end = std::to_chars(text.begin(), text.end(), number,
                            fixed ? std::chars_format::fixed : std::chars_format::scientific)
                  .ptr;
  out.append(text.begin(), end);
  if (fixed && std::find(text.begin(), end, '.') == end) out += ".0";
}

void append_base64(std::string& out, std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  out += '"';
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) bits |= (group[i] & 0xFFU) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) {
      out += i <= group.size() ? kDigits[(bits >> (18 - 6 * i)) & 0x3F] : '=';
    }
  }
  out += '"';
}

}  // namespace tactus::formats
