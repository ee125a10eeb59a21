// What the stop conditions have come to.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

struct Finding {
  enum class Kind : std::uint8_t {
    held,
    vector,           // A condition has turned out to be one.
    function_failed,  // In the course of a condition.
    doomed,           // None can hold any more, by what they say.
    starved,          // None can, since nothing that they read will change.
  };

  Kind kind = Kind::held;
  Ticks time{};
  std::vector<std::size_t> conditions{};  // Those that hold, or the one that has gone wrong.
  std::size_t function = 0;
  std::string cause{};
};

}  // namespace tactus::protocols
