// The messages by which a user looks into a run, and steers it. None changes its answer.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "protocols/messages/watching.hpp"

namespace tactus::protocols {

struct Order {
  enum class Verb : std::uint8_t { status, pause, step, go_on, stop, watch };

  Verb verb = Verb::status;
  std::string argument;  // For `step`, a time or nothing. For `watch`, FEDERATE.TOPIC.
};

struct Reply {
  std::string json;
  std::string error;  // Empty if there is none.
};

// From now on a process reports the publications of these topics too, and of no others like them.
struct Taps {
  std::vector<Watch> topics;
};

}  // namespace tactus::protocols
