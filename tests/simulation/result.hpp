// What a run of a scenario comes to, in one form for the reference and the real federation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

struct Received {
  Moment call;
  Moment moment;
  int sender = 0;
  int input = 0;
  std::uint64_t word = 0;

  friend bool operator==(const Received&, const Received&) = default;
};

struct Failure {
  Moment moment;
  int actor = 0;
  std::string cause;  // The reference gives only words that the message must hold.
};

struct Result {
  std::string status;
  Time time = 0;
  std::optional<Failure> failure;
  // By actor, up to the stop or through the moment of the failure.
  std::vector<std::vector<Received>> received;

  // Only if it has not failed.
  std::vector<std::optional<double>>
      measures;  // TOTAL, PEAK, integral(TOTAL) and now; and the scenario's own.
  bool by_formula = false;
  std::vector<std::int64_t> steps;  // By actor, from its own state. Only if that is as at the end.
  std::uint64_t delivered = 0;
  std::uint64_t sent = 0;
};

}  // namespace tactus::simulation
