// Runs a workload on the real engines, pacers and coordinator, against a virtual wall clock.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "federates/elastic/workload.hpp"
#include "tests/timed/machine.hpp"

namespace tactus::timed {

// `Seconds` are on the wall clock, and plain doubles are simulated seconds.
struct Options {
  std::string sync;                       // Any that needs no direct links.
  std::optional<double> elastic_scale{};  // If none, it is tuned.
  protocols::Optimism optimism{};
  std::uint64_t seed = 1;
  double until = 0;

  // Told of each call as it begins, whether or not it will commit.
  std::function<void(Seconds wall, std::uint32_t lp, double time)> on_call{};
  // Asked after each decision, with GVT, below which every call is final. True abandons the run.
  std::function<bool(Seconds wall, double gvt)> gives_up{};
};

// If the run was abandoned, `committed` and `checksum` take in calls that might have been undone.
struct Result {
  bool finished = false;
  Seconds completion = 0;
  double gvt = 0;

  std::uint64_t committed = 0;  // Events, as are the next two.
  std::uint64_t rolled_back = 0;
  std::uint64_t deepest_rollback = 0;  // For one grant.
  std::uint64_t control_messages = 0;  // Requests and grants.
  Seconds paused = 0;
  std::vector<Seconds> paused_by_lp;
  double scale = 0;  // Elastic Time's s at the end.
  std::uint64_t checksum = 0;

  double share_undone() const {
    return static_cast<double>(rolled_back) / static_cast<double>(committed + rolled_back);
  }
  double share_paused() const {
    return paused / completion / static_cast<double>(paused_by_lp.size());
  }

  friend bool operator==(const Result&, const Result&) = default;
};

// One LP to a process, links along the workload's topology, and no lookahead. It is deterministic.
Result run(const elastic::Workload& workload, const Machine& machine, const Options& options);

}  // namespace tactus::timed
