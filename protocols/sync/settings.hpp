// The file's settings for the protocols. None changes a result.
#pragma once

#include <cstdint>
#include <optional>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

struct SyncSettings {
  Ticks step{0};                       // Of the time-stepped protocols; 0 for the least lookahead.
  Ticks lag{0};                        // Of bounded-lag; 0 for eight times the greatest lookahead.
  std::uint32_t superstep_cap = 1000;  // The most steps in a super-step.
  std::uint32_t superstep_events = 200;  // The events and messages that a federate wants in one.
  // Elastic Time's s, in seconds on the wall clock for a simulated second. If none, it is tuned.
  std::optional<double> elastic_scale;

  // What tuning needs to know of the run.
  double seconds_per_tick = 1e-9;
  std::uint32_t cores = 1;
  bool paced = false;  // The wall clock sets its speed, whatever the protocol.
};

}  // namespace tactus::protocols
