// Says when a federate that has no need to wait should report to the RTI all the same.
#pragma once

#include <algorithm>
#include <chrono>

namespace tactus::detail {

// Reports let receivers start on what was sent, and let the RTI find a stop. Each costs as much as
// hundreds of small events, so they go by the wall clock. No result depends on when they go.
class Pacer {
 public:
  // Between two calls. `speculating`: others are running on without this process's events, and each
  // one that is late may undo their work.
  bool due(bool speculating) {
    if (--countdown_ > 0) return false;
    const auto now = Clock::now();
    // Reading the clock costs too much to do for every small event.
    stride_ = now - last_look_ < kSmall ? std::min(2 * stride_, kLongestStride) : 1;
    countdown_ = stride_;
    last_look_ = now;
    return now - last_report_ >= (speculating ? kOptimisticPeriod : kPeriod);
  }

  // While it waits for its peers.
  bool overdue() const { return Clock::now() - last_report_ >= kPeriod; }

  void restart() { last_report_ = last_look_ = Clock::now(); }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr Clock::duration kPeriod = std::chrono::milliseconds(20);
  static constexpr Clock::duration kOptimisticPeriod = std::chrono::microseconds(500);
  static constexpr Clock::duration kSmall = std::chrono::microseconds(20);
  static constexpr int kLongestStride = 32;

  Clock::time_point last_report_;
  Clock::time_point last_look_;
  int stride_ = 1;
  int countdown_ = 1;
};

}  // namespace tactus::detail
