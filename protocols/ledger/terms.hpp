// What a process may do, as settled at the start.
#pragma once

#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

struct Terms {
  Ticks lookahead{0};
  std::vector<Rank> successors;  // The other processes that it can send to, sorted.
  bool can_roll_back = false;
  bool overrun = true;
  bool shares_model = false;  // It hosts part of an entity model.
};

}  // namespace tactus::protocols
