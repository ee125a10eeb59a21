#include "protocols/wire/line.hpp"

#include <random>

namespace tactus::wire {
namespace {

template <class Content>
zmq::message_t frame_of(Codec& codec, const Header& header, const Content& content) {
  zmq::message_t frame;
  codec.encode(header, content, [&](std::size_t size) {
    frame.rebuild(size);
    return frame.data();
  });
  return frame;
}

// ZeroMQ counts the references to the bytes, and copies none.
void put_again(zmq::message_t& frame, Line::Put put) {
  zmq::message_t same;
  same.copy(frame);
  put(same);
}

}  // namespace

std::uint64_t new_session() {
  std::random_device device;
  return std::uint64_t{device()} << 32 | device() | 1;
}

Header Line::next_header() const {
  const auto [sequence, acknowledged] = sequencer_.next();
  return {sequence, acknowledged, session_};
}

void Line::send(const protocols::Message& message, Put put) {
  zmq::message_t whole = frame_of(station_.codec, next_header(), message);
  if (!can_drop_ || whole.size() <= kLargestPiece) return dispatch(whole, put);
  for (std::string_view rest = whole.to_string_view(); !rest.empty();) {
    const Piece piece{rest.substr(0, kLargestPiece), whole.size()};
    rest.remove_prefix(piece.bytes.size());
    zmq::message_t frame = frame_of(station_.codec, next_header(), piece);
    dispatch(frame, put);
  }
}

void Line::dispatch(zmq::message_t& frame, Put put) {
  if (!can_drop_) {
    sequencer_.pass();
    return put(frame);
  }
  put_again(frame, put);
  sequencer_.keep(std::move(frame));
}

void Line::beat(Put put, bool last) {
  since_beat_ = {};
  const Pulse pulse{sequencer_.beat(), station_.rhythm.timeout.count(), last,
                    liveness.is_faint(station_.rhythm)};
  zmq::message_t frame = frame_of(station_.codec, {0, pulse.beat.received, session_}, pulse);
  put(frame);
}

void Line::beat_if_due(Span elapsed, Put put) {
  since_beat_ += elapsed;
  if (since_beat_ >= station_.rhythm.beat()) beat(put);
}

void Line::take(Frame& frame, std::size_t bytes, Put put) {
  const bool was_deaf = liveness.is_faint(station_.rhythm);
  liveness.hear();
  if (frame.pulse) {
    sequencer_.on_beat(frame.pulse->beat, [&](zmq::message_t& kept) { put_again(kept, put); });
  } else if (!sequencer_.accept({frame.header.sequence, frame.header.acknowledged}, bytes)) {
    if (!can_drop_) throw Malformed("it is out of sequence");
    frame.message.reset();
  } else if (frame.piece) {
    frame.message = add(*frame.piece);
  }
  if (can_drop_ && (was_deaf || sequencer_.owes_beat())) beat(put);
}

// Memory grows with what has come, and not with what is announced.
std::optional<protocols::Message> Line::add(const Piece& piece) {
  if (piece.whole > kLargestMessage || pieces_.size() + piece.bytes.size() > piece.whole) {
    pieces_ = std::string();
    throw Malformed("it is longer than it may be");
  }
  pieces_ += piece.bytes;
  if (pieces_.size() < piece.whole) return std::nullopt;
  return station_.codec.decode(std::exchange(pieces_, {})).message;
}

void Line::give_up() {
  sequencer_ = {};
  std::string().swap(pieces_);
}

}  // namespace tactus::wire
