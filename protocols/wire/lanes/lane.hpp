// One end of a connection through shared memory: a ring for each direction, in which each frame
// follows its size. A Unix socket beside them wakes an end that sleeps, and shows that the other
// has gone. So while both are awake, a frame takes no system call.
#pragma once

#include <absl/functional/function_ref.h>
#include <zmq.hpp>

#include <deque>
#include <string>
#include <string_view>

#include "protocols/wire/lanes/door.hpp"
#include "protocols/wire/waiting.hpp"

namespace tactus::wire {

class Lane {
 public:
  enum class End : std::uint8_t { hub, spoke };

  Lane(End end, Descriptor socket, Handed memory);

  // Never blocks. What does not fit goes out in later calls of `put` and `take`.
  void put(zmq::message_t& frame);
  bool has_unsent() const { return !unsent_.empty() && !closed_; }
  // Goes on sending for as long as the other end keeps reading, and does `meanwhile` between tries.
  void send_on(absl::FunctionRef<void()> meanwhile);

  // Gives `take` each frame that has come whole. False if no byte has moved either way.
  bool take(absl::FunctionRef<void(std::string_view)> take);

  // At a spoke: has the hub wake it.
  void prepare(Sleep& sleep);
  // Both find out whether the other end has gone. The first also clears the socket for a sleep.
  void answer_bell();
  void look_for_close();
  // What was sent before that can still be taken.
  bool is_closed() const { return closed_; }
  void hang_up();
  const Descriptor& socket() const { return socket_; }

 private:
  bool write(std::string_view frame);
  bool flush();
  void notify();
  void take_whole_frames(absl::FunctionRef<void(std::string_view)> take);

  End end_;
  Descriptor socket_;
  Handed memory_;
  RingWriter writer_;
  RingReader reader_;
  std::deque<zmq::message_t> unsent_;
  std::size_t sent_ = 0;  // Of the first of those, its size included.
  std::string arrived_;
  bool closed_ = false;
  bool broken_ = false;  // Nothing more is read.
};

}  // namespace tactus::wire
