#include "protocols/wire/client.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <array>
#include <utility>

#include "protocols/wire/mesh.hpp"
#include "protocols/wire/socket.hpp"

namespace tactus::wire {

using Clock = std::chrono::steady_clock;

// Enough for a direct link to each process of the largest federate.
constexpr int kMostSockets = 16'384;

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

  // Waits on the RTI and the inbox together, and says whether it is the inbox's turn.
  bool await_either(std::chrono::milliseconds patience) {
    std::array<zmq_pollitem_t, 2> items{
        {{socket.raw().handle(), 0, ZMQ_POLLIN, 0}, {mesh->inbox().handle(), 0, ZMQ_POLLIN, 0}}};
    zmq_poll(items.data(), items.size(), patience.count());
    parcel_had_turn = items[1].revents != 0 && (items[0].revents == 0 || !parcel_had_turn);
    return parcel_had_turn;
  }

  // ZeroMQ counts its time-outs in milliseconds, so this sleeps on the descriptors by which it
  // wakes itself. They tell only of changes since ZMQ_EVENTS was last read.
  void doze(std::chrono::microseconds patience) {
    std::array<pollfd, 2> descriptors{};
    nfds_t count = 0;
    for (zmq::socket_t* each : {&socket.raw(), linked_at ? &mesh->inbox() : nullptr}) {
      if (each == nullptr) continue;
      int events = 0;
      std::size_t size = sizeof events;
      if (zmq_getsockopt(each->handle(), ZMQ_EVENTS, &events, &size) != 0) return;
      if ((events & ZMQ_POLLIN) != 0) return;
      descriptors[count++] = {each->get(zmq::sockopt::fd), POLLIN, 0};
    }
    const timespec length{patience.count() / 1'000'000, patience.count() % 1'000'000 * 1000};
    ppoll(descriptors.data(), count, &length, nullptr);
  }

  std::string address;
  Clock::time_point began = Clock::now();
  zmq::context_t context{1, kMostSockets};
  Socket socket{context, zmq::socket_type::dealer};
  zmq::socket_t monitor{context, zmq::socket_type::pair};
  std::optional<Mesh> mesh;
  std::optional<Clock::time_point> linked_at;
  bool parcel_had_turn = false;
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  bool greeted = false;
  bool closed = false;
};

Client::Client(const std::string& address) : state_(std::make_unique<State>(address)) {
  zmq::socket_t& socket = state_->socket.raw();
  constexpr const char* kMonitor = "inproc://monitor";
  if (zmq_socket_monitor(socket.handle(), kMonitor,
                         ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED) != 0) {
    throw zmq::error_t();
  }
  state_->monitor.set(zmq::sockopt::linger, 0);
  state_->monitor.set(zmq::sockopt::rcvhwm, 0);
  state_->monitor.connect(kMonitor);
  state_->socket.connect(address);
}

Client::~Client() = default;

void Client::forget() {
  static const State* volatile forgotten = nullptr;  // So that it is not taken for a leak.
  forgotten = state_.release();
  static_cast<void>(forgotten);
}

void Client::send(const protocols::Message& message) {
  zmq::message_t frame = state_->socket.encode(++state_->sent, message);
  if (!state_->socket.send(frame)) throw Disconnected("lost the RTI at " + state_->address);
}

std::optional<protocols::Message> Client::receive(std::chrono::microseconds patience) {
  auto whole = std::chrono::floor<std::chrono::milliseconds>(patience);
  if (whole != patience) {
    state_->doze(patience);
    whole = {};
  }
  if (state_->linked_at && state_->await_either(std::exchange(whole, {}))) {
    try {
      return state_->mesh->receive();
    } catch (const Malformed& error) {
      throw Disconnected(error.what());
    }
  }
  zmq::message_t frame;
  if (!state_->socket.receive(frame, whole)) {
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

int Client::descriptor() const { return state_->socket.raw().get(zmq::sockopt::fd); }

void Client::expect_answer_within(double seconds) const {
  if (state_->received > 0) return;
  if (std::chrono::duration<double>(Clock::now() - state_->began).count() < seconds) return;
  throw Disconnected(fmt::format("no RTI answered at {} within {} s", state_->address, seconds));
}

std::string Client::open_inbox() {
  return state_->mesh.emplace(state_->context, state_->address).address();
}

void Client::open_links(const protocols::Start& start) {
  state_->mesh.value().open(start);
  state_->linked_at = Clock::now();
}

void Client::close_link(protocols::Rank rank) { state_->mesh.value().close(rank); }
void Client::send_parcel(protocols::Parcel parcel) { state_->mesh.value().send(std::move(parcel)); }

void Client::expect_links_within(double seconds) const {
  if (!state_->linked_at || state_->mesh->unheard() == 0) return;
  if (std::chrono::duration<double>(Clock::now() - *state_->linked_at).count() < seconds) return;
  throw Disconnected(fmt::format(
      "{} of the processes that send to this one did not reach it at {} within {} s. Direct links "
      R"(need every host to reach every other; use routing = "rti", and a protocol that allows it)",
      state_->mesh->unheard(), state_->mesh->address(), seconds));
}

}  // namespace tactus::wire
