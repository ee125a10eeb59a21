// Trims and compares UTF-8 text, whatever the locale.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace tactus::formats {

// Those that spreadsheets put in: no-break, narrow no-break and thin.
inline constexpr std::array<std::string_view, 3> kTypesetSpaces{"\u00a0", "\u202f", "\u2009"};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

inline std::string_view trimmed_front(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || !is_ascii(text.front()))) {
    std::size_t length = is_blank(text.front()) ? 1 : 0;
    for (const auto space : kTypesetSpaces) length += text.starts_with(space) ? space.size() : 0;
    if (length == 0) break;
    text.remove_prefix(length);
  }
  return text;
}

inline std::string_view trimmed(std::string_view text) {
  text = trimmed_front(text);
  while (!text.empty() && (is_blank(text.back()) || !is_ascii(text.back()))) {
    std::size_t length = is_blank(text.back()) ? 1 : 0;
    for (const auto space : kTypesetSpaces) length += text.ends_with(space) ? space.size() : 0;
    if (length == 0) break;
    text.remove_suffix(length);
  }
  return text;
}

// These change only ASCII letters.
inline char lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = lower_case(c);
  return lower;
}

// Equal but for the case of ASCII letters.
inline bool same_letters(std::string_view one, std::string_view other) {
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [](char a, char b) { return lower_case(a) == lower_case(b); });
}

}  // namespace tactus::formats
