// The results of replications and sweeps, and their one summary.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace tactus::rti {

struct Comparison {
  struct Run {
    std::uint64_t seed = 0;
    std::filesystem::path folder;
    std::string result{};  // As JSON; empty if it was never started.
  };
  // One value for each key, and the runs with those.
  struct Point {
    std::vector<std::string> values;
    std::vector<Run> runs;
  };

  std::vector<std::string> keys;
  std::vector<Point> points;
};

// For each point, the mean of the time and of each measure over the runs that have finished and
// know it, with a 95% confidence interval.
std::string to_text(const Comparison& comparison);
std::string to_json(const Comparison& comparison, const std::string& status,
                    const std::string& error);
void write_summary(const Comparison& comparison, const std::filesystem::path& file);

}  // namespace tactus::rti
