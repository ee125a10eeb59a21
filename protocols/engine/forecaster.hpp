// The federate half of super-stepping (Tay, Tan and Shenoy, section 5.1 and the appendix).
#pragma once

#include <array>
#include <cstdint>

#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// Counts a process's events in each step of the history period, which is the last super-step, and
// predicts how many steps will bring the wanted number of events and overhead messages.
class Forecaster {
 public:
  Forecaster(Ticks start, Ticks step, std::uint32_t wanted)
      : step_(step),
        wanted_(wanted),
        first_step_(protocols::count(start) / protocols::count(step)) {}

  // Calls come in the order of their times.
  void count(Ticks time, std::uint64_t events);
  // Ends the history period at `boundary`, and starts the next.
  Forecast forecast(Ticks boundary);

 private:
  static constexpr std::size_t kBins = 32;
  // By the number of events: how many steps had that many. The last takes all the rest.
  using Histogram = std::array<double, kBins>;

  static bool fits_poisson(const Histogram& observed, double steps, double density);
  void close_step();

  Ticks step_;
  double wanted_;
  std::int64_t first_step_;
  std::int64_t open_step_ = 0;
  std::uint64_t events_in_step_ = 0;
  double events_ = 0;
  Histogram steps_with_{};
};

}  // namespace tactus::protocols
