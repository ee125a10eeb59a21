// Gathers all that the page shows of one or more runs.
#pragma once

#include <filesystem>
#include <vector>

#include "rti/report/plots.hpp"

namespace tactus::rti {

class Findings {
 public:
  explicit Findings(std::vector<std::filesystem::path> folders);

  // It may be called again while a run goes on. Throws Mistake.
  Json read();

 private:
  std::vector<std::filesystem::path> folders_;
  std::vector<Plots> plots_;  // For a few runs, spread over all.
  Json graph_;
};

}  // namespace tactus::rti
