// What protocols tell the user of how they have run. None of it is part of the answer.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

using Counters = std::vector<std::pair<std::string, std::variant<std::uint64_t, double>>>;

// "auto" has settled on a protocol from this time on.
struct Choice {
  Ticks time{};
  std::string sync;
  std::string why;
};

}  // namespace tactus::protocols
