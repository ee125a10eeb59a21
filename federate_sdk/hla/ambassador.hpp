// An HLA federate's connection to the RTI, on which the standard's API and Python's are thin
// layers. Any thread may use it. Its functions throw Violation.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "protocols/hla/federate/mirror.hpp"

namespace tactus::wire {
class Client;
}

namespace tactus::hla {

using protocols::hla::Act;
using protocols::hla::Mirror;

// A federate that makes few calls waits for the RTI to confirm each, so whatever it does next, by
// any means, comes after the call. One that makes many is *in a hurry*: it sends in batches, and
// takes leases. A thread sees to it that no batch waits for more than a few milliseconds.
class Ambassador {
 public:
  // Gets each callback, one at a time. It may make calls.
  using Listener = std::function<void(const Act&)>;

  // With `immediate`, a thread of its own gives the listener the callbacks, and then it must not
  // throw. Otherwise `evoke` does.
  // While it waits for an answer it calls `interrupt` now and then, which may throw to stop
  // waiting.
  Ambassador(const std::string& settings, Listener listener, bool immediate,
             std::function<void()> interrupt = {});
  // If it is still joined, the RTI makes it resign.
  ~Ambassador();
  Ambassador(const Ambassador&) = delete;
  Ambassador& operator=(const Ambassador&) = delete;

  // Makes the destructor tell the RTI that this federate has failed, which fails a run.
  void give_up(const std::string& cause);

  // Returns the answer.
  Act call(Act act);

  // Waits up to `least` seconds for a callback. With `most` it goes on for all of `least`, and up
  // to `most` while there are more. Says whether any are left.
  bool evoke(double least, std::optional<double> most = {});
  void enable_callbacks(bool enabled);

  // Calls `reader` with the mirror, which stands still meanwhile.
  template <class Reader>
  auto read(const Reader& reader) {
    const std::lock_guard lock(mutex_);
    require_connection();
    return reader(static_cast<const Mirror&>(mirror_));
  }

  // Throws CallNotAllowedFromWithinCallback.
  void require_no_callback(const char* service) const;
  bool lost();

 private:
  using Clock = std::chrono::steady_clock;
  using Lock = std::unique_lock<std::mutex>;

  void greet(const std::string& address);
  void require_connection();
  protocols::hla::Dispatch prepare(Act& call, bool hurried);
  void flush();
  bool take_message();
  void take(Act&& act);
  void lose(const std::string& cause);
  void wake();
  bool wait(Lock& lock, Clock::time_point until, const std::function<bool()>& done);
  void listen(Lock& lock, Clock::time_point until);
  bool can_deliver() const;
  bool deliver(Lock& lock);
  void pump();

  Listener listener_;
  std::function<void()> interrupt_;
  std::unique_ptr<wire::Client> client_;
  int bell_ = -1;  // Wakes the thread that listens.

  std::mutex mutex_;
  std::condition_variable changed_;
  std::condition_variable tick_;
  Mirror mirror_;
  std::vector<Act> kept_;
  std::size_t kept_bytes_ = 0;
  Clock::time_point flushed_at_;
  std::uint64_t asked_ = 0;
  std::uint64_t answered_ = 0;
  std::map<std::uint64_t, Act> answers_;
  std::optional<std::string> mishap_;
  std::optional<std::string> failure_;
  std::optional<std::string> loss_;  // Why the connection has gone.
  std::uint64_t recent_calls_ = 0;
  bool hurried_ = false;
  bool listening_ = false;
  bool enabled_ = true;
  bool released_ = false;
  bool closing_ = false;
  std::atomic<std::thread::id> in_callback_;

  std::thread pump_;
  std::thread dispatcher_;
};

}  // namespace tactus::hla
