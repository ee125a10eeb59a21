// What is wrong with the file that is to be played.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "formats/utf8.hpp"

namespace tactus::player {

using Line = std::int64_t;  // From 1. 0 stands for the whole file.

struct BadFile : std::runtime_error {
  BadFile(Line line, const std::string& cause) : std::runtime_error(cause), line(line) {}

  std::string in(const std::string& file) const {
    return file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + what();
  }

  Line line;
};

inline std::string quote(std::string_view text) { return '"' + formats::excerpt(text) + '"'; }

}  // namespace tactus::player
