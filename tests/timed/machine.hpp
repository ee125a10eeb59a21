// What things cost on a simulated machine with one processor for each LP, and one for the RTI.
#pragma once

#include "protocols/engine/pacer.hpp"

namespace tactus::timed {

using protocols::Seconds;

// Calls cost what their workload says.
struct Machine {
  Seconds hop = 0;
  // A grant that bears events takes longer, by a time that is uniform between these.
  Seconds least_event_delay = 0;
  Seconds most_event_delay = 0;

  // Processor time.
  Seconds message = 0;       // To send or take a request or grant, at either end.
  Seconds request = 0;       // For the RTI to act on one.
  Seconds anti_message = 0;  // For its sender, as the request that bears it is sent.
  bool free_saves = false;   // If not, each costs the workload's `save_work`.

  protocols::Pacer::Periods periods{};
};

// Processes on one host, paced as the SDK paces them.
inline constexpr Machine kOurs{
    .hop = 25e-6, .message = 10e-6, .request = 2e-6, .anti_message = 0.5e-6};

// Srinivasan and Reynolds, "Elastic Time", section 7: events take 1 to 2 ms on Ethernet, and the
// reduction network is near instant. Here a request is that fast, so the RTI knows at once what is
// in transit, and so is a grant with no events. But links keep their order: an LP hears nothing new
// while events are on their way to it, which the paper's did. The paper gives no cost for an
// anti-message. Ours is a little more than an event of ECHO, which makes that unstable, as it was.
inline constexpr Machine kPaper{.hop = 1e-6,
                                .least_event_delay = 1e-3,
                                .most_event_delay = 2e-3,
                                .message = 1e-6,
                                .anti_message = 150e-6,
                                .periods = {.optimistic_report = 0, .shortest_pause = 10e-6}};

// Only calls take time. Each is followed by a report, and by its own pause.
inline constexpr Machine kIdeal{.free_saves = true,
                                .periods = {.optimistic_report = 0, .shortest_pause = 10e-9}};

}  // namespace tactus::timed
