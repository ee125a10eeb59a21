#include "protocols/wire/client.hpp"

#include <fmt/core.h>

#include "protocols/wire/address.hpp"
#include "protocols/wire/socket.hpp"

namespace tactus::wire {

using Clock = std::chrono::steady_clock;

struct Client::State {
  explicit State(std::string rti) : address(std::move(rti)) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { zmq_socket_monitor(socket.raw().handle(), nullptr, 0); }

  // Before a handshake, a closed connection means little: a port forwarder accepts and closes
  // while the RTI is not up. After one, ZeroMQ would reconnect to whatever took the port next.
  void note_connection_events() {
    zmq::message_t event;
    while (zmq_msg_recv(event.handle(), monitor.handle(), ZMQ_DONTWAIT) >= 0) {
      if (!event.more()) continue;  // The second frame of an event is the address.
      std::uint16_t type = 0;
      std::memcpy(&type, event.data(), sizeof type);
      if (type == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) greeted = true;
      if (type == ZMQ_EVENT_DISCONNECTED && greeted) closed = true;
    }
  }

  std::string address;
  Clock::time_point began = Clock::now();
  Socket socket{zmq::socket_type::dealer};
  zmq::socket_t monitor{socket.context(), zmq::socket_type::pair};
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  bool greeted = false;
  bool closed = false;
};

Client::Client(const std::string& address) : state_(std::make_unique<State>(address)) {
  const Endpoint endpoint = endpoint_to_connect(address);
  zmq::socket_t& socket = state_->socket.raw();
  socket.set(zmq::sockopt::ipv6, endpoint.ipv6);
  socket.set(zmq::sockopt::reconnect_ivl, 20);
  socket.set(zmq::sockopt::reconnect_ivl_max, 200);
  constexpr const char* kMonitor = "inproc://monitor";
  if (zmq_socket_monitor(socket.handle(), kMonitor,
                         ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED) != 0) {
    throw zmq::error_t();
  }
  state_->monitor.set(zmq::sockopt::linger, 0);
  state_->monitor.set(zmq::sockopt::rcvhwm, 0);
  state_->monitor.connect(kMonitor);
  try {
    socket.connect(endpoint.text);
  } catch (const zmq::error_t& error) {
    throw AddressError("cannot connect to " + address + ": " + error.what());
  }
}

Client::~Client() = default;

void Client::send(const protocols::Message& message) {
  zmq::message_t frame = state_->socket.encode(++state_->sent, message);
  if (!state_->socket.send(frame)) throw Disconnected("lost the RTI at " + state_->address);
}

std::optional<protocols::Message> Client::receive(std::chrono::milliseconds patience) {
  zmq::message_t frame;
  if (!state_->socket.receive(frame, patience)) {
    // The RTI's last messages may be read after the news that it has closed, so look once more.
    if (state_->closed) {
      throw Disconnected("lost the RTI at " + state_->address + ": it has closed the connection");
    }
    state_->note_connection_events();
    return std::nullopt;
  }
  try {
    Numbered numbered = state_->socket.decode(frame);
    if (numbered.sequence != ++state_->received) throw Malformed("it is out of sequence");
    return std::move(numbered.message);
  } catch (const Malformed& error) {
    throw Disconnected(
        fmt::format("what answers at {} is not this run's RTI: a message came, and {}",
                    state_->address, error.what()));
  }
}

void Client::expect_answer_within(double seconds) const {
  if (state_->received > 0) return;
  if (std::chrono::duration<double>(Clock::now() - state_->began).count() < seconds) return;
  throw Disconnected(fmt::format("no RTI answered at {} within {} s", state_->address, seconds));
}

}  // namespace tactus::wire
