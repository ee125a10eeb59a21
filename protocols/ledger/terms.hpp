// What a process may do, as settled at the start.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/outlook.hpp"

namespace tactus::protocols {

struct Terms {
  std::string name;
  Ticks lookahead{0};            // The federate's own, which a link's replaces.
  std::vector<Link> successors;  // To the other processes that it can send to, sorted by rank.
  bool can_roll_back = false;
  bool overrun = true;
  bool can_link_directly = true;
  // Set if it joins late: its time, or kEndOfTime for whenever it comes.
  std::optional<Ticks> joins_at;
  bool read_by_conditions = false;
  bool bystander = false;  // It takes no part in time, as if it had resigned before the start.

  bool speculates() const { return can_roll_back && overrun; }
};

}  // namespace tactus::protocols
