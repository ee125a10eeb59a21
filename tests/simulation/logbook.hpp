// The reference's record of the watched attributes, and its own reading of stop rules and measures.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

class Logbook {
 public:
  Logbook(const StopRule& rule, Time start) : rule_(rule), start_(start) {}

  // After the first instant, and after each later one in which anything ran.
  void write(Time time, std::int64_t total, std::optional<std::int64_t> peak);
  Time last_written() const { return lines_.back().time; }

  bool stops_at(Time now) const;
  // The first tick after `now` at which the rule is tested even if nothing runs, or kForever.
  Time next_test_after(Time now) const;
  std::vector<std::optional<double>> measures_at(Time now) const;

 private:
  struct Line {
    Time time;
    std::int64_t total;
    std::optional<std::int64_t> peak;
    std::int64_t integral;
  };

  std::vector<Line>::const_iterator first_after(Time time) const;
  Line at(Time time) const;

  StopRule rule_;
  Time start_;
  std::vector<Line> lines_;
};

}  // namespace tactus::simulation
