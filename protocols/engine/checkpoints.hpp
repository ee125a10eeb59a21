// Says after how many of an actor's calls its state is saved again.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// With an interval of n, a call bears 1/n of a save, and a rollback coasts over n/2 calls. If the
// share p of calls meets a rollback, the sum is least at n = sqrt(2 save / (p call)).
class Checkpoints {
 public:
  // With a `fixed` interval of 0 it adapts.
  explicit Checkpoints(std::uint32_t fixed) : adapts_(fixed == 0), interval_(std::max(fixed, 1U)) {}

  std::uint32_t interval() const { return interval_; }

  void count_call() { ++calls_; }
  void count_rollback() { ++rollbacks_; }

  // The usual lengths of a save, and of a call without it.
  void note_costs(Seconds save, Seconds call) {
    if (!adapts_ || calls_ < kFewestCalls) return;
    const double best = std::sqrt(2 * save / (call * (rollbacks_ + 1) / calls_));
    const bool matters = save > kCheap && save > call / 20;
    interval_ = matters ? static_cast<std::uint32_t>(std::clamp(best, 1.0, kLongest)) : 1;
    if (calls_ < kRemembered) return;
    rollbacks_ *= kRemembered / 2 / calls_;
    calls_ = kRemembered / 2;
  }

 private:
  static constexpr double kFewestCalls = 16;
  static constexpr double kRemembered = 1024;
  static constexpr double kLongest = 32;
  // Keeping a call's record for longer costs about as much as this.
  static constexpr Seconds kCheap = 0.5e-6;

  bool adapts_;
  std::uint32_t interval_;
  double calls_ = 0;
  double rollbacks_ = 0;
};

}  // namespace tactus::protocols
