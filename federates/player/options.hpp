// The player's `options`, which settle what a file leaves open.
#pragma once

#include <string>
#include <vector>

#include "formats/date.hpp"
#include "tactus/member.hpp"

namespace tactus::player {

struct Options {
  // Ends the run if one is wrong.
  static Options of(Member& member);

  std::string time;
  char decimal = 0;  // 0 if the file is to tell.
  formats::DayOrder dates = formats::DayOrder::unknown;
  std::vector<std::string> text;
  std::vector<std::string> missing;
};

}  // namespace tactus::player
