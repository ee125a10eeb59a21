// Judges from silence and from closed connections whether the other end of a line is still there.
// It is told the time.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace tactus::wire {

using Span = std::chrono::duration<double>;

inline constexpr Span kUsualHeartbeatTimeout{30};

// All that follows from the heartbeat_timeout.
struct Rhythm {
  Span timeout = kUsualHeartbeatTimeout;  // 0 for never.
  // Between hosts, a connection is also closed by whoever takes over the address of one that is cut
  // off. So a close proves less there.
  bool between_hosts = false;

  bool is_endless() const { return timeout == Span::zero(); }
  Span beat() const { return part(10, Span{0.5}); }
  // After this much silence, the end that connects tries a new connection.
  Span redial() const { return part(3, Span{5}); }
  // A living process connects again at once, so one whose connection was closed has only this long.
  Span reconnect() const { return std::max(Span{2}, timeout / (between_hosts ? 3 : 15)); }

 private:
  Span part(int divisor, Span most) const {
    return is_endless() ? most : std::clamp(timeout / divisor, Span{0.01}, most);
  }
};

class Liveness {
 public:
  enum class Verdict : std::uint8_t { alive, closed, silent };

  void hear() {
    silence_ = closed_for_ = {};
    closed_ = false;
  }
  // What the last beat of the end that connects has said of it.
  void set_deaf(bool deaf) { deaf_ = deaf; }

  // After a silence either way, it may be the other end that has closed it, to try anew. On a
  // machine so busy that beats are late, that takes long too.
  void see_closed(Rhythm rhythm) {
    closed_ = closed_ || !(seems_cut_off(rhythm) || is_faint(rhythm) || deaf_);
  }
  bool seems_cut_off(Rhythm rhythm) const {
    return rhythm.between_hosts && !rhythm.is_endless() && !closed_ &&
           silence_ >= 3 * rhythm.beat();
  }

  void age(Span elapsed) {
    silence_ += elapsed;
    if (closed_) closed_for_ += elapsed;
  }

  // It has missed several beats.
  bool is_faint(Rhythm rhythm) const {
    return !rhythm.is_endless() && silence_ >= rhythm.redial() * 0.75;
  }
  Span silence() const { return silence_; }

  Verdict verdict(Rhythm rhythm) const {
    const bool silent = !rhythm.is_endless() && silence_ >= rhythm.timeout;
    if (closed_ && (silent || closed_for_ >= rhythm.reconnect())) return Verdict::closed;
    return silent ? Verdict::silent : Verdict::alive;
  }

 private:
  Span silence_{0};
  Span closed_for_{0};
  bool closed_ = false;
  bool deaf_ = false;
};

}  // namespace tactus::wire
