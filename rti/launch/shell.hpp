// Words for a POSIX shell.
#pragma once

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>

namespace tactus::rti {

// The shell reads it as this one word.
inline std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char each) {
    return std::isalnum(each) != 0 || std::string_view("-_./=:,+").find(each) != std::string::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char each : text) each == '\'' ? word += R"('\'')" : word += each;
  return word + "'";
}

}  // namespace tactus::rti
