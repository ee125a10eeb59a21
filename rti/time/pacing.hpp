// Ties simulated time to the wall clock, and counts how often the federation falls behind it.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "protocols/time/resolution.hpp"
#include "rti/output/result.hpp"

namespace tactus::rti {

class Pacing {
 public:
  // `factor` is simulated seconds a second. The clock starts when start-up is over.
  Pacing(double factor, protocols::Resolution resolution, protocols::Ticks start)
      : factor_(factor), resolution_(resolution), start_(start), ready_for_(start) {}

  // Notes that the federation is ready for `next`, and returns the latest time that it may run.
  protocols::Ticks allow(protocols::Tag next);
  // How long until `time` is allowed, but at most `most`.
  std::chrono::milliseconds wait_for(protocols::Ticks time, std::chrono::milliseconds most) const;

  // The run was paused for so long.
  void put_off(std::chrono::steady_clock::duration pause) {
    if (began_) *began_ += pause;
  }

  void report(Result& result) const;

 private:
  using Clock = std::chrono::steady_clock;

  // In seconds on the wall clock; negative if it is not yet due.
  double lateness(protocols::Ticks time) const;

  double factor_;
  protocols::Resolution resolution_;
  protocols::Ticks start_;
  protocols::Ticks ready_for_;
  std::optional<Clock::time_point> began_;
  std::uint64_t overruns_ = 0;
  double worst_ = 0;
  protocols::Ticks worst_at_{0};
};

}  // namespace tactus::rti
