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
#include "protocols/wire/waiting.hpp"

namespace tactus::wire {

class Station {
 public:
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

  // Calls `take`, which says whether anything had come, until it has not or the caller is `served`.
  template <class Take, class Served>
  static bool look(Take take, Served served) {
    for (int takes = 0; takes < kMostTakes && !served() && take();) ++takes;
    return served();
  }

  // Returns once `look` is true, the patience is used up, or a signal comes.
  void await(std::chrono::microseconds patience, absl::FunctionRef<bool()> look,
             absl::FunctionRef<void(Sleep&)> prepare);

  Span time_waited() const { return vigil.spent() + slept_; }

  // Ends ZeroMQ's threads and closes its files, until the next socket is made. None may be left.
  void renew_context();

  const bool can_drop;
  const std::optional<Keys> keys;
  Rhythm rhythm;
  zmq::context_t context;
  Codec codec;
  std::mutex mutex;
  Vigil vigil;  // Of the one thread that waits.

 private:
  static constexpr int kMostTakes = 1024;  // In one look, so that a flood cannot hold it.

  Span period() const { return std::min(rhythm.beat(), Span{0.05}); }
  void tend();
  void stand_in();

  Clock::duration slept_{};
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
