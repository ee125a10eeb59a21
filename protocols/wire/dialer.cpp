#include "protocols/wire/dialer.hpp"

#include <fmt/core.h>

namespace tactus::wire {
namespace {

constexpr const char* kClosed = "it has closed the connection";
constexpr int kLingerMilliseconds = 100;
// One that only sends looks for acknowledgements each time that it has kept this many more frames.
constexpr std::size_t kFramesBetweenLooks = 512;

}  // namespace

Dialer::Dialer(Station& station, std::string address, const std::string& holder)
    : station_(station),
      address_(std::move(address)),
      to_rti_(holder == kRtiHolder),
      socket_(std::in_place, station, zmq::socket_type::dealer),
      line_(station, new_session()) {
  // A monitor for each direct link would triple their descriptors.
  if (to_rti_)
    socket_->watch(ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED | kFailedHandshakes);
  socket_->connect(address_, holder);
}

Dialer::Dialer(Station& station, Descriptor connection, Handed memory)
    : station_(station),
      to_rti_(false),
      lane_(std::in_place, Lane::End::spoke, std::move(connection), std::move(memory)),
      line_(station, new_session()) {
  line_.settle();
}

Dialer::~Dialer() {
  if (!line_.can_drop() || !to_rti_ || loss || !has_heard()) return;
  try {
    socket_->raw().set(zmq::sockopt::linger, kLingerMilliseconds);
    line_.beat(put(), true);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the close tells it too.
  }
}

void Dialer::send(const protocols::Message& message) {
  if (loss) return;
  const auto* hello = std::get_if<protocols::Hello>(&message);
  if (hello != nullptr && hello->wants_lane) hello_ = *hello;
  const std::size_t looks = line_.unacknowledged() / kFramesBetweenLooks;
  line_.send(message, put());
  if (line_.unacknowledged() / kFramesBetweenLooks > looks) drain();
}

void Dialer::put(zmq::message_t& frame) {
  if (carry_) return carry_(frame);
  if (!lane_) return void(socket_->send(frame));
  // No thread sends the rest of a long frame while the owner computes.
  const bool was_stuck = lane_->has_unsent();
  lane_->put(frame);
  if (!was_stuck && to_rti_) lane_->send_on([] {});
}

bool Dialer::take() {
  if (knocking_ && enter_lane()) return true;
  if (lane_) {
    if (lane_->take([this](std::string_view frame) { take_frame(frame); })) return true;
    if (lane_->is_closed() && !loss) loss = kClosed;
    return false;
  }
  zmq::message_t bytes;
  if (!socket_->receive(bytes)) return false;
  if (!carry_) take_frame(bytes.to_string_view());
  return true;
}

void Dialer::prepare(Sleep& sleep) {
  lane_ ? lane_->prepare(sleep) : socket_->prepare(sleep);
  if (knocking_) sleep.until_readable(knocking_.get());
}

void Dialer::take_frame(std::string_view frame) {
  if (loss) return;
  try {
    interpret(frame);
  } catch (const Malformed& error) {
    loss =
        fmt::format("what answers there is not of this run: a message came, and {}", error.what());
  }
}

void Dialer::go_round(std::function<void(zmq::message_t&)> carry) {
  carry_ = std::move(carry);
  socket_->disconnect();
  line_.beat(put());
}

void Dialer::interpret(std::string_view bytes) {
  Frame frame = station_.codec.read(bytes);
  if (their_session_.value_or(frame.header.session) != frame.header.session) {
    loss = "another has taken its place";
    return;
  }
  their_session_ = frame.header.session;
  since_dial_ = {};
  if (frame.pulse && frame.pulse->last) {
    loss = kClosed;
    return line_.give_up();
  }
  if (frame.pulse && to_rti_) station_.rhythm.timeout = Span{frame.pulse->timeout};
  line_.take(frame, bytes.size(), put());
  auto& message = frame.message;
  if (!message) return;
  const auto* offer = std::get_if<protocols::LaneOffer>(&*message);
  if (offer != nullptr && hello_) return accept(*offer);
  auto* detour = to_rti_ ? std::get_if<protocols::Detour>(&*message) : nullptr;
  detour != nullptr ? detours.push_back(std::move(*detour)) : messages.push(std::move(*message));
}

void Dialer::accept(const protocols::LaneOffer& offer) {
  knocking_ = knock(offer.door);
  if (!knocking_) greet_again();
}

// False if the RTI has yet to answer the knock.
bool Dialer::enter_lane() {
  auto handed = take_over(knocking_);
  if (!handed) return false;
  if (Descriptor connection = std::move(knocking_); handed->lane) {
    lane_.emplace(Lane::End::spoke, std::move(connection), std::move(*handed));
    line_.settle();
    socket_.reset();
    station_.renew_context();
  }
  greet_again();
  return true;
}

void Dialer::greet_again() {
  hello_->wants_lane = false;
  line_.send(*std::exchange(hello_, {}), put());
}

void Dialer::drain() {
  while (take()) continue;
}

// Before a handshake, a closed connection means little: a port forwarder accepts and closes while
// the RTI is not up.
void Dialer::note_events() {
  if (lane_) {
    lane_->look_for_close();
    if (lane_->is_closed()) drain();
    return;
  }
  bool closed = false;
  socket_->take_events([&](int event) {
    if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
      greeted_ = true;
      if (!station_.can_drop || loss) return;
      closed = false;
      line_.beat(put());  // The other end learns what has been lost, and where to send it.
    }
    if (event == ZMQ_EVENT_DISCONNECTED && greeted_) closed = true;
    if ((event & kFailedHandshakes) != 0 && !greeted_) ++failed_handshakes;
  });
  if (!closed) return;
  drain();  // The last messages may be read after the news of the close.
  if (line_.can_drop()) return line_.liveness.see_closed(station_.rhythm);
  if (!loss && !lane_) loss = kClosed;
}

void Dialer::tend(Span elapsed) {
  const Rhythm rhythm = station_.rhythm;
  if (!lane_) line_.liveness.age(elapsed);
  since_dial_ += elapsed;
  drain();
  note_events();
  if (loss || lane_) return;
  const Liveness::Verdict verdict = line_.liveness.verdict(rhythm);
  if (to_rti_ && verdict == Liveness::Verdict::closed) {
    loss = kClosed;
  } else if (to_rti_ && has_heard() && verdict == Liveness::Verdict::silent) {
    loss =
        fmt::format("it has been silent for the heartbeat_timeout of {} s", rhythm.timeout.count());
  } else if (!carry_ && !rhythm.is_endless() && since_dial_ >= rhythm.redial()) {
    since_dial_ = {};
    socket_->connect_anew();
    line_.beat(put());
  } else {
    line_.beat_if_due(elapsed, put());
  }
}

}  // namespace tactus::wire
