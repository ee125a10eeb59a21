// How and when a run ended.
#pragma once

#include <optional>
#include <vector>

#include "protocols/messages/ending.hpp"
#include "protocols/messages/running.hpp"
#include "protocols/monitor/finding.hpp"

namespace tactus::protocols {

struct Verdict {
  Status status = Status::failed;
  Ticks time{};
  std::optional<Finding> finding;  // If the stop conditions have ended it, for good or ill.

  std::optional<Fault> fault;
  Rank faulty = 0;
  std::vector<Rank> cycle;  // For a runaway fault: the processes that kept it going.
};

}  // namespace tactus::protocols
