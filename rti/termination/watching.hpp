// Sets up the monitor for the file's stop conditions, measures and record, and explains its
// findings.
#pragma once

#include <string>
#include <vector>

#include "protocols/monitor/monitor.hpp"
#include "protocols/termination/stability.hpp"
#include "rti/federation/census.hpp"
#include "rti/output/series.hpp"

namespace tactus::rti {

struct Watching {
  protocols::Monitor monitor;
  std::vector<protocols::Watch> watches{};
  std::vector<Unconfirmed> unconfirmed{};
  std::vector<Series> series{};
  std::vector<std::optional<protocols::Doom::Cause>> dooms{};  // By condition.
  std::vector<std::string> warnings{};
};

// Throws Mistake for a name that nobody has declared, and for an expression that does not fit the
// number of instances.
Watching make_watching(const Census& census);

// The same before anything has joined, when any native federate may yet host entities. Throws
// Mistake, and returns warnings.
std::vector<std::string> check_expressions(const Federation& federation);

// The message for a finding that fails the run.
std::string explain(const protocols::Finding& finding, const Federation& federation,
                    const std::vector<std::optional<protocols::Doom::Cause>>& dooms);

}  // namespace tactus::rti
