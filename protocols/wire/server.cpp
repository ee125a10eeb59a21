#include "protocols/wire/server.hpp"

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "protocols/wire/socket.hpp"

namespace tactus::wire {

struct Server::State {
  struct Connection {
    std::string routing_id;
    std::uint64_t sent = 0;
    std::uint64_t received = 0;
    std::function<void(const protocols::Message&)> local{};
  };

  Peer peer_of(std::string_view routing_id) {
    const auto [found, added] =
        peers.try_emplace(absl::string_view(routing_id.data(), routing_id.size()),
                          static_cast<Peer>(connections.size()));
    if (added) connections.push_back({found->first});
    return found->second;
  }

  zmq::context_t context;
  Socket socket{context, zmq::socket_type::router};
  std::string address;
  absl::flat_hash_map<std::string, Peer> peers;
  std::vector<Connection> connections;
};

Server::Server(const std::string& address) : state_(std::make_unique<State>()) {
  state_->socket.raw().set(zmq::sockopt::router_mandatory, true);
  state_->socket.raw().set(zmq::sockopt::linger, 1000);
  state_->address = state_->socket.bind(address);
}

Server::~Server() = default;

const std::string& Server::address() const { return state_->address; }

Peer Server::add_local(std::function<void(const protocols::Message&)> receiver) {
  state_->connections.emplace_back().local = std::move(receiver);
  return static_cast<Peer>(state_->connections.size() - 1);
}

std::optional<Arrival> Server::receive(std::chrono::milliseconds patience) {
  zmq::message_t frame;
  if (!state_->socket.receive(frame, patience)) return std::nullopt;
  Arrival arrival;
  arrival.peer = state_->peer_of(frame.to_string_view());

  // The frames of a message arrive together, so only a signal can come between them.
  int frames = 0;
  for (; frame.more(); ++frames) {
    while (!state_->socket.receive(frame, {})) {
    }
  }
  try {
    if (frames != 1) throw Malformed("it is not one frame");
    Numbered numbered = state_->socket.decode(frame);
    auto& connection = state_->connections[static_cast<std::size_t>(arrival.peer)];
    if (numbered.sequence != ++connection.received) throw Malformed("it is out of sequence");
    arrival.message = std::move(numbered.message);
  } catch (const Malformed& error) {
    arrival.defect = error.what();
  }
  return arrival;
}

bool Server::send(Peer peer, const protocols::Message& message) {
  auto& connection = state_->connections[static_cast<std::size_t>(peer)];
  if (connection.local) {
    connection.local(message);
    return true;
  }
  zmq::message_t routing_id(connection.routing_id);
  zmq::message_t body = state_->socket.encode(++connection.sent, message);
  return state_->socket.send(routing_id, ZMQ_SNDMORE) && state_->socket.send(body);
}

}  // namespace tactus::wire
