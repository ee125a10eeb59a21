// The end of a line that connects, to the RTI or over a direct link. Only this folder includes it.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "protocols/wire/lanes/lane.hpp"
#include "protocols/wire/line.hpp"
#include "protocols/wire/queue.hpp"
#include "protocols/wire/socket.hpp"

namespace tactus::wire {

class Dialer {
 public:
  // The other end is the RTI, or else a federate, with the key of `holder`. Throws AddressError.
  Dialer(Station& station, std::string address, const std::string& holder);
  // For a direct link that is a lane from the start.
  Dialer(Station& station, Descriptor connection, Handed memory);
  // Says so, if the other end can still hear.
  ~Dialer();

  void send(const protocols::Message& message);
  // Takes some frames, and adds to `messages` what they complete. False if nothing had come.
  bool take();
  void prepare(Sleep& sleep);
  // Whether a lane has had no room for something. `take` sends more of it, and `send_on` all that
  // the other end reads in time.
  bool has_unsent() const { return lane_ && lane_->has_unsent(); }
  void send_on(absl::FunctionRef<void()> meanwhile) { lane_->send_on(meanwhile); }
  void take_frame(std::string_view frame);
  void tend(Span elapsed);
  void note_events();

  // Gives up the connection for good. From now on `carry` takes the frames, and `take_frame` is
  // given those that come back.
  void go_round(std::function<void(zmq::message_t&)> carry);
  bool goes_round() const { return carry_ != nullptr; }

  // Only before the other end has been heard.
  void connect_anew() { socket_->connect_anew(); }

  const Line& line() const { return line_; }
  const std::string& address() const { return address_; }
  bool has_lane() const { return lane_.has_value(); }
  bool has_heard() const { return their_session_.has_value(); }

  Queue<protocols::Message> messages;
  std::deque<protocols::Detour> detours;
  std::optional<std::string> loss;  // Why nothing more will come.
  int failed_handshakes = 0;

 private:
  auto put() {
    return [this](zmq::message_t& frame) { put(frame); };
  }
  void put(zmq::message_t& frame);
  void interpret(std::string_view bytes);
  void accept(const protocols::LaneOffer& offer);
  bool enter_lane();
  void greet_again();
  void drain();

  Station& station_;
  std::string address_;
  bool to_rti_;
  // It has one of these two.
  std::optional<Socket> socket_;
  std::optional<Lane> lane_;
  std::optional<protocols::Hello> hello_;  // One that asks for a lane, until that is settled.
  Descriptor knocking_;
  std::function<void(zmq::message_t&)> carry_;
  Line line_;
  std::optional<std::uint64_t> their_session_;
  Span since_dial_{0};
  bool greeted_ = false;
};

}  // namespace tactus::wire
