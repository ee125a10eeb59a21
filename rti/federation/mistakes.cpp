#include "rti/federation/mistakes.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "rti/federation/file_text.hpp"

namespace tactus::rti {

void Mistakes::add(const Place& place, const std::string& cause) {
  lines_.emplace(place.rank, mistake_line(place.origin, cause + lookalike_advice(cause)));
}

void Mistakes::throw_if_any() const {
  if (lines_.empty()) return;
  std::string text;
  for (const auto& [rank, line] : lines_) {
    if (!text.empty()) text += '\n';
    text += line;
  }
  throw Mistake(text);
}

std::string mistake_line(std::string_view origin, std::string_view cause) {
  std::string line;
  for (const char each : fmt::format("{}: {}", origin, cause)) {
    if (each == '\n') {
      line += "\\n";
    } else if (absl::ascii_iscntrl(each)) {
      line += fmt::format("\\u{:04x}", static_cast<int>(each));
    } else {
      line += each;
    }
  }
  return line;
}

std::string alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += fmt::format(R"("{}")", words[i]);
  }
  return text;
}

}  // namespace tactus::rti
