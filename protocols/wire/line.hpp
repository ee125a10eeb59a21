// One end of a talk that outlasts its connections: messages into numbered frames, and back. Only
// this folder includes it.
#pragma once

#include <absl/functional/function_ref.h>
#include <zmq.hpp>

#include <optional>
#include <string>

#include "protocols/wire/sequencer.hpp"
#include "protocols/wire/station.hpp"

namespace tactus::wire {

// Over tcp a longer message goes in pieces. So a stranger's frames can be held to this size, and a
// slow link is not silent while a message crosses it.
inline constexpr std::size_t kLargestPiece = std::size_t{256} << 10;
inline constexpr std::int64_t kLargestFrame = kLargestPiece + 4096;

std::uint64_t new_session();

class Line {
 public:
  // Hands a frame to the connection, which may lose it.
  using Put = absl::FunctionRef<void(zmq::message_t&)>;

  Line(Station& station, std::uint64_t session)
      : station_(station), session_(session), can_drop_(station.can_drop) {}

  bool can_drop() const { return can_drop_; }
  // It has moved to a connection that loses nothing, and ends with that one.
  void settle() {
    can_drop_ = false;
    liveness.hear();
  }

  // Throws TooLarge.
  void send(const protocols::Message& message, Put put);
  void beat(Put put, bool last = false);
  void beat_if_due(Span elapsed, Put put);

  // Leaves in the frame the message that it completes, if any. Throws Malformed.
  void take(Frame& frame, std::size_t bytes, Put put);

  std::size_t unacknowledged() const { return sequencer_.unacknowledged(); }
  // Frees what it has kept. It can still say that it has ended.
  void give_up();

  Liveness liveness;

 private:
  Header next_header() const;
  void dispatch(zmq::message_t& frame, Put put);
  std::optional<protocols::Message> add(const Piece& piece);

  Station& station_;
  std::uint64_t session_;
  bool can_drop_;
  Sequencer<zmq::message_t> sequencer_;
  std::string pieces_;
  Span since_beat_{0};
};

}  // namespace tactus::wire
