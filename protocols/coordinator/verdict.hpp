// How and when a run ended.
#pragma once

#include <optional>
#include <vector>

#include "protocols/messages/ending.hpp"
#include "protocols/messages/running.hpp"
#include "protocols/termination/evaluator.hpp"

namespace tactus::protocols {

struct Verdict {
  Status status = Status::failed;
  Ticks time{};
  std::vector<Outcome> measures;  // None if it failed.

  std::optional<Fault> fault;
  Rank faulty = 0;
  std::vector<Rank> cycle;  // For a runaway fault: the processes that kept it going.
};

}  // namespace tactus::protocols
