// What all the lines of one server or client share, and the thread that tends them while their
// owner is busy. Only this folder includes it.
#pragma once

#include <zmq.hpp>

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "protocols/wire/codec.hpp"
#include "protocols/wire/doorman.hpp"
#include "protocols/wire/liveness.hpp"

namespace tactus::wire {

class Station {
 public:
  using Clock = std::chrono::steady_clock;

  // Keys count only over tcp.
  Station(const std::string& address, std::optional<Keys> own_keys);

  // Over tcp, `tend` is called from now on with the mutex held, and with the time that has passed.
  // The owner must call `stop` before anything goes that `tend` uses.
  void start(std::function<void(Span)> tend);
  void stop();

  // The owner calls this whenever it holds the mutex, so the thread has no work unless it is away.
  void tend_if_due() {
    if (can_drop && Clock::now() - tended_at_ >= period()) tend();
  }

  // Calls `look` with the time that it may wait, until it returns true or the patience is used up.
  template <class Look>
  void await(std::chrono::milliseconds patience, Look look) {
    const auto until = Clock::now() + patience;
    for (int looks = 0; looks < kMostLooks || patience.count() > 0; ++looks) {
      tend_if_due();
      if (look(std::min(patience, kLongestWait))) return;
      if (patience.count() == 0) continue;
      patience = std::max(std::chrono::ceil<std::chrono::milliseconds>(until - Clock::now()), {});
      if (patience.count() == 0) return;
    }
  }

  const bool can_drop;
  const std::optional<Keys> keys;
  Rhythm rhythm;
  zmq::context_t context;
  Codec codec;
  std::mutex mutex;

 private:
  static constexpr std::chrono::milliseconds kLongestWait{100};
  static constexpr int kMostLooks = 1024;  // With no patience, so that a flood cannot hold it.

  Span period() const { return std::min(rhythm.beat(), Span{0.05}); }
  void tend();
  void stand_in();

  std::optional<Doorman> doorman_;
  std::function<void(Span)> tend_;
  Clock::time_point tended_at_ = Clock::now();
  std::atomic<double> beat_seconds_ = 0.05;  // For the thread, while it has no lock.
  std::mutex rest_mutex_;
  std::condition_variable rest_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace tactus::wire
