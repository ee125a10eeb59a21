// The messages with which a run, or one federate's part in it, ends.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "protocols/messages/watching.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

enum class Status : std::uint8_t { stopped, until, quiescent, interrupted, failed };

inline constexpr std::int32_t kWholeInstant = std::numeric_limits<std::int32_t>::max();

struct End {
  Status status = Status::failed;
  Ticks time{};
  std::string error;
  std::int32_t microstep = kWholeInstant;  // The last that counts. A model's error has a tag.
};

// Sums over calls. They wrap around, so any order and any grouping gives the same.
struct Tally {
  std::uint64_t delivered = 0;
  std::uint64_t sent = 0;  // Copies, less those cancelled.
  std::uint64_t digest = 0;

  Tally& operator+=(const Tally& other) {
    delivered += other.delivered;
    sent += other.sent;
    digest += other.digest;
    return *this;
  }
};

// The tally of all a process's calls up to and in one instant.
struct Subtotal {
  Ticks time{};
  Tally tally;
};

// How a process has fared, for the result's statistics.
struct Toll {
  std::uint64_t rolled_back = 0;
  std::uint64_t null_messages = 0;
  std::uint64_t anti_messages = 0;
  std::uint64_t saved_states = 0;
  std::uint64_t coasted = 0;  // Calls that were run again to get from a saved state to a later one.

  Toll& operator+=(const Toll& other) {
    rolled_back += other.rolled_back;
    null_messages += other.null_messages;
    anti_messages += other.anti_messages;
    saved_states += other.saved_states;
    coasted += other.coasted;
    return *this;
  }
};

// A federate's last message. One that resigns cannot know when the run will stop, so it leaves a
// subtotal for each instant at which it still might.
struct Farewell {
  std::vector<Subtotal> subtotals;  // In rising order. The first is at or before any stop.
  Toll toll;
  // It left its loop without saying so, and only its exit status tells whether it gave up.
  bool implicit = false;
  std::vector<std::string> topics;      // All that it has used.
  std::vector<std::string> attributes;  // All that it has set.
  std::uint64_t peak_resident = 0;      // Bytes of memory.
  // It has side effects or saved states up to this instant, and must be told whether the run gets
  // that far. It then performs them or goes back, and says farewell again.
  Ticks last_action = kBeforeTime;
  std::vector<Change> kept;    // What it had kept to itself, up to the stop.
  Ticks latest = kBeforeTime;  // No later call has left a mark on its state.

  Tally tally_at(Ticks stop) const {
    Tally tally;
    for (const Subtotal& subtotal : subtotals) {
      if (subtotal.time <= stop) tally = subtotal.tally;
    }
    return tally;
  }
};

// The RTI needs no more of this peer.
struct Release {
  Ticks reached = kBeforeTime;             // The run does not stop before this instant.
  std::int32_t microstep = kWholeInstant;  // As in End.
};

// Asks for no answer: sending it fails if the peer's connection has closed.
struct Probe {};

// A launcher's word that a process has ended.
struct Exited {
  std::string name;
  std::string cause;
  bool clean = false;  // It exited with status 0.
};

}  // namespace tactus::protocols
