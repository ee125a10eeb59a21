// How a thread waits for a frame: it stays awake for a moment, and then sleeps. Only this folder
// includes it.
#pragma once

#include <absl/container/inlined_vector.h>
#include <absl/functional/function_ref.h>
#include <poll.h>

#include <chrono>

namespace tactus::wire {

using Clock = std::chrono::steady_clock;

// To wake a sleeper costs many times what a message does, most of all on a core that has gone idle.
// So a waiter first offers its core to others, and looks again after each turn. It leaves that off
// while it does not pay.
class Vigil {
 public:
  // True once `look` is.
  bool keep(Clock::time_point until, absl::FunctionRef<bool()> look);
  // The length of all so far, without the looks that ended them.
  Clock::duration spent() const { return spent_; }

 private:
  void note_gain();
  void note_loss(Clock::time_point now, Clock::duration lost);

  Clock::duration spent_{};

  // After one that was in vain, the next waits have none. Or, if others were using the core, they
  // have one only while nobody does, so that it does not go idle.
  int cut_waits_ = 0;
  int next_cut_ = 0;
  bool guards_core_ = false;

  // The scheduler lets a woken sleeper go before a process that computes, but not one that has
  // yielded. So beside such a process, a turn may cost a whole time slice.
  Clock::duration debt_{};
  Clock::duration break_{};
  Clock::time_point resumes_at_;
};

// What is to end one sleep.
class Sleep {
 public:
  void until_readable(int descriptor) { sources_.push_back({descriptor, POLLIN, 0}); }
  // Something has come already.
  void cancel() { cancelled_ = true; }

  // False if a signal has ended it.
  bool take(Clock::duration longest);
  bool was_ended_by(int descriptor) const;

 private:
  absl::InlinedVector<pollfd, 4> sources_;
  bool cancelled_ = false;
};

}  // namespace tactus::wire
