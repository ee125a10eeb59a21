// What is known of a run that does not move.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::rti {

// Who keeps a run from going on. Those that wait for them, or compute ahead, are not among them.
struct Holders {
  std::vector<protocols::Rank> ranks{};
  std::string awaited{};  // Follows "waiting for". Empty if nobody holds the run.
  bool excused = false;   // The wait is the file's wish, or has a time-out of its own.
};

// A run has made progress whenever this has changed.
struct Headway {
  protocols::Tag settled{};
  protocols::Ticks decided{};
  std::uint64_t deeds = 0;  // A sum of counts that change within one tag.

  bool operator==(const Headway&) const = default;
};

}  // namespace tactus::rti
