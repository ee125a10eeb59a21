#include "protocols/wire/socket.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "protocols/wire/line.hpp"

namespace tactus::wire {

Socket::Socket(Station& station, zmq::socket_type type)
    : station_(station), socket_(station.context, type) {
  // ZeroMQ drops or blocks at a high-water mark. The engine's backlog bounds the queues instead.
  socket_.set(zmq::sockopt::sndhwm, 0);
  socket_.set(zmq::sockopt::rcvhwm, 0);
  socket_.set(zmq::sockopt::linger, 0);
  if (!station.can_drop) return;
  socket_.set(zmq::sockopt::maxmsgsize, kLargestFrame);
  // These free the connections that a vanished host has left.
  socket_.set(zmq::sockopt::tcp_keepalive, 1);
  socket_.set(zmq::sockopt::tcp_keepalive_idle, 60);
}

Socket::~Socket() {
  if (monitor_) zmq_socket_monitor(socket_.handle(), nullptr, 0);
}

void Socket::set_key(int option, const Key& key) {
  if (zmq_setsockopt(socket_.handle(), option, key.data(), key.size()) != 0) throw zmq::error_t();
}

std::string Socket::bind(const std::string& address) {
  const Endpoint endpoint = endpoint_to_bind(address);
  const uid_t user = geteuid();
  file_.emplace(address);
  try {
    socket_.set(zmq::sockopt::backlog, 4096);
    socket_.set(zmq::sockopt::ipv6, endpoint.ipv6);
    if (zmq_setsockopt(socket_.handle(), ZMQ_IPC_FILTER_UID, &user, sizeof user) != 0) {
      throw zmq::error_t();
    }
    if (station_.keys) {
      socket_.set(zmq::sockopt::zap_domain, "tactus");
      socket_.set(zmq::sockopt::curve_server, true);
      set_key(ZMQ_CURVE_SECRETKEY, station_.keys->secret);
    }
    socket_.bind(endpoint.text);
  } catch (const zmq::error_t& error) {
    throw AddressError("cannot listen at " + address + ": " + error.what());
  }
  return socket_.get(zmq::sockopt::last_endpoint);
}

void Socket::connect(const std::string& address, const std::string& holder) {
  const Endpoint endpoint = endpoint_to_connect(address);
  try {
    socket_.set(zmq::sockopt::ipv6, endpoint.ipv6);
    socket_.set(zmq::sockopt::reconnect_ivl, 20);
    socket_.set(zmq::sockopt::reconnect_ivl_max, 200);
    // The kernel would wait ever longer between its tries, and at an address that may have changed.
    socket_.set(zmq::sockopt::connect_timeout, 2000);
    if (const auto& keys = station_.keys) {
      if (!keys->known.contains(holder))
        throw KeyError("the file of keys has none for \"" + holder + "\". Make a new set");
      set_key(ZMQ_CURVE_SERVERKEY, keys->known.at(holder));
      set_key(ZMQ_CURVE_PUBLICKEY, keys->known.at(keys->holder));
      set_key(ZMQ_CURVE_SECRETKEY, keys->secret);
    }
    socket_.connect(endpoint_ = endpoint.text);
  } catch (const zmq::error_t& error) {
    throw AddressError("cannot connect to " + address + ": " + error.what());
  }
}

void Socket::disconnect() {
  // ZeroMQ has forgotten the address already if a handshake has failed.
  while (zmq_disconnect(socket_.handle(), endpoint_.c_str()) != 0 && errno == EINTR) continue;
}

void Socket::connect_anew() {
  disconnect();
  while (zmq_connect(socket_.handle(), endpoint_.c_str()) != 0 && errno == EINTR) continue;
}

bool Socket::send(zmq::message_t& frame, int flags) {
  while (zmq_msg_send(frame.handle(), socket_.handle(), flags | ZMQ_DONTWAIT) < 0) {
    if (errno == EHOSTUNREACH || errno == EAGAIN) return false;
    if (errno != EINTR) throw zmq::error_t();
  }
  return true;
}

bool Socket::receive(zmq::message_t& frame) {
  while (zmq_msg_recv(frame.handle(), socket_.handle(), ZMQ_DONTWAIT) < 0) {
    if (errno == EAGAIN) return false;
    if (errno != EINTR) throw zmq::error_t();
  }
  return true;
}

// The descriptor tells only of changes since ZMQ_EVENTS was last read.
void Socket::prepare(Sleep& sleep) {
  int events = 0;
  std::size_t size = sizeof events;
  if (zmq_getsockopt(socket_.handle(), ZMQ_EVENTS, &events, &size) != 0 ||
      (events & ZMQ_POLLIN) != 0) {
    sleep.cancel();
  }
  sleep.until_readable(socket_.get(zmq::sockopt::fd));
}

void Socket::watch(int events) {
  constexpr const char* kMonitor = "inproc://monitor";
  if (zmq_socket_monitor(socket_.handle(), kMonitor, events) != 0) throw zmq::error_t();
  monitor_ = zmq::socket_t(station_.context, zmq::socket_type::pair);
  monitor_.set(zmq::sockopt::linger, 0);
  monitor_.set(zmq::sockopt::rcvhwm, 0);
  monitor_.connect(kMonitor);
}

void Socket::take_events(absl::FunctionRef<void(int)> take) {
  zmq::message_t event;
  while (monitor_ && zmq_msg_recv(event.handle(), monitor_.handle(), ZMQ_DONTWAIT) >= 0) {
    if (!event.more()) continue;  // The second frame of an event is the address.
    std::uint16_t type = 0;
    std::memcpy(&type, event.data(), sizeof type);
    take(type);
  }
}

}  // namespace tactus::wire
