// Where a run's time has gone, and what follows from that.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/time/resolution.hpp"

namespace tactus::rti {

// A share is of `seconds`.
struct Profile {
  struct Process {
    std::string name;
    double computing = 0;  // In calls that have stood.
    double rolled_back = 0;
    double critical = 0;  // All the others that were at work were ahead of it.

    double waiting() const { return 1 - computing - rolled_back; }
  };
  struct Link {
    std::string from;
    std::string to;
    protocols::Decimal lookahead;
    double blocked = 0;  // The receiver waited, and this link bounded it.
  };
  struct Milestone {
    double seconds = 0;
    double time = 0;
  };

  double seconds = 0;  // Of the wall clock since start-up, less pauses.
  bool paced = false;
  std::vector<Process> processes;  // The most critical first.
  std::optional<Link> limiting_link;
  std::vector<Milestone> progress;

  // If nothing but the busiest process's own work took any time. None if that is too little to
  // tell.
  std::optional<double> best_speedup() const;
  // Whether a longer lookahead on the limiting link would be worth the trouble.
  bool link_is_to_blame() const;
  std::vector<std::string> advice() const;
};

// Lines for a terminal.
std::string to_text(const Profile& profile);

}  // namespace tactus::rti
