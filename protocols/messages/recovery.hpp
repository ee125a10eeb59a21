// The messages that save a process's state, and that bring a new process to where an old one was.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/messages/ending.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

struct SavedActor {
  Id id;
  Progress progress;
  std::string state;
  std::vector<Change> attributes;  // Those that the process keeps or checks.
};

// A process between two instants, when all its calls have committed and nothing is on its way.
struct Checkpoint {
  bool declined = false;  // If so, the rest is empty.
  Tag through;            // Of its last call.
  Ticks last_ran{};
  Tally tally;
  std::uint64_t calls = 0;
  Wish wish;
  std::vector<SavedActor> actors;
  std::vector<Batch> pending;
};

// A piece of a process's past. It runs the calls below the horizon, and then makes a waiting
// request. Its requests count only from the one that answers the last recap.
struct Recap {
  std::optional<Checkpoint> checkpoint;  // Only in the first.
  std::vector<Batch> batches;            // They are not counted.
  Tag horizon = kStartUp;
  Ticks decided = kBeforeTime;
  bool last = false;
  // In the last: what the old process sent from calls that it had not committed. The new one must
  // repeat or retract each.
  std::vector<Batch> suspects;
};

// Tells a launcher to start one of its processes again.
struct Restart {
  std::string name;
};

}  // namespace tactus::protocols
