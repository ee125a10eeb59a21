// Carries frames over connections that may drop, with none lost, doubled or out of order. It does
// no I/O and has no clock.
//
// Each frame bears its number and the count of those received, so a talk needs no other message.
// Nothing is sent again on a timer. A connection keeps its order, so a beat that tells of more
// frames than have come proves a loss, and the receiver asks for the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>

namespace tactus::wire {

// Has no number, and may be lost. Each end sends one now and then.
struct Beat {
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  std::uint64_t round = 0;  // Counts up each time that its sender sends frames again.
  std::uint64_t lacks = 0;  // The other end's round that has lost frames; 0 if none has.
};

// One end of a line.
template <class Frame>
class Sequencer {
 public:
  // A receiver with nothing to say owes a beat after this much.
  static constexpr std::uint64_t kMostUntoldFrames = 256;
  static constexpr std::size_t kMostUntoldBytes = std::size_t{4} << 20;

  struct Numbers {
    std::uint64_t sequence = 0;
    std::uint64_t acknowledged = 0;
  };

  // What the next frame bears.
  Numbers next() const { return {sent_ + 1, received_}; }

  // That frame is on its way, and is kept until it is acknowledged.
  void keep(Frame frame) {
    kept_.push_back(std::move(frame));
    pass();
  }

  // The same for a line that cannot drop, and so keeps none.
  void pass() {
    ++sent_;
    told();
  }

  // Whether the frame is the next. Any other is dropped: it has come before, or will come again.
  bool accept(Numbers numbers, std::size_t bytes) {
    release(numbers.acknowledged);
    if (numbers.sequence != received_ + 1) return false;
    ++received_;
    ++untold_frames_;
    untold_bytes_ += bytes;
    return true;
  }

  Beat beat() {
    told();
    urgent_ = false;
    return {sent_, received_, round_, lacks_};
  }

  // Whether a beat should go at once.
  bool owes_beat() const {
    return urgent_ || untold_frames_ >= kMostUntoldFrames || untold_bytes_ >= kMostUntoldBytes;
  }

  // Calls `resend` with each frame that must go again, in order. Rounds make sure that one loss
  // has one answer, however many beats tell of it.
  template <class Resend>
  void on_beat(const Beat& beat, Resend resend) {
    release(beat.received);
    const std::uint64_t lacks = beat.sent > received_ ? beat.round : 0;
    urgent_ = urgent_ || (lacks != 0 && lacks != lacks_);
    lacks_ = lacks;
    if (beat.lacks != round_) return;
    ++round_;
    for (Frame& frame : kept_) resend(frame);
  }

  std::uint64_t sent() const { return sent_; }
  std::uint64_t received() const { return received_; }
  std::size_t unacknowledged() const { return kept_.size(); }

 private:
  void told() {
    untold_frames_ = 0;
    untold_bytes_ = 0;
  }

  void release(std::uint64_t acknowledged) {
    while (!kept_.empty() && sent_ - kept_.size() < acknowledged) kept_.pop_front();
  }

  std::deque<Frame> kept_;
  std::uint64_t sent_ = 0;
  std::uint64_t received_ = 0;
  std::uint64_t round_ = 1;
  std::uint64_t lacks_ = 0;
  std::uint64_t untold_frames_ = 0;
  std::size_t untold_bytes_ = 0;
  bool urgent_ = false;
};

}  // namespace tactus::wire
