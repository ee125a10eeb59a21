// What the RTI's socket and its peers' have in common. Only this folder includes it.
#pragma once

#include <unistd.h>
#include <zmq.hpp>

#include <cerrno>
#include <chrono>

#include "protocols/wire/address.hpp"
#include "protocols/wire/codec.hpp"

namespace tactus::wire {

// A ZeroMQ socket that drops nothing and survives signals.
class Socket {
 public:
  Socket(zmq::context_t& context, zmq::socket_type type) : socket_(context, type) {
    // ZeroMQ drops or blocks at a high-water mark. The engine's backlog bounds the queues instead.
    socket_.set(zmq::sockopt::sndhwm, 0);
    socket_.set(zmq::sockopt::rcvhwm, 0);
    socket_.set(zmq::sockopt::linger, 0);
    // The kernel answers these for a process that is busy or stopped, but not for a lost host.
    socket_.set(zmq::sockopt::tcp_keepalive, 1);
    socket_.set(zmq::sockopt::tcp_keepalive_idle, 10);
    socket_.set(zmq::sockopt::tcp_keepalive_intvl, 5);
    socket_.set(zmq::sockopt::tcp_keepalive_cnt, 4);
    socket_.set(zmq::sockopt::tcp_maxrt, 30'000);
  }

  zmq::socket_t& raw() { return socket_; }

  // Returns the address with the port that was chosen. An ipc address admits only this user's
  // processes. Throws AddressError, as does `connect`.
  std::string bind(const std::string& address) {
    const Endpoint endpoint = endpoint_to_bind(address);
    const uid_t user = geteuid();
    try {
      socket_.set(zmq::sockopt::backlog, 4096);
      socket_.set(zmq::sockopt::ipv6, endpoint.ipv6);
      if (zmq_setsockopt(socket_.handle(), ZMQ_IPC_FILTER_UID, &user, sizeof user) != 0) {
        throw zmq::error_t();
      }
      socket_.bind(endpoint.text);
    } catch (const zmq::error_t& error) {
      throw AddressError("cannot listen at " + address + ": " + error.what());
    }
    return socket_.get(zmq::sockopt::last_endpoint);
  }

  // Keeps trying until the other end is up.
  void connect(const std::string& address) {
    const Endpoint endpoint = endpoint_to_connect(address);
    try {
      socket_.set(zmq::sockopt::ipv6, endpoint.ipv6);
      socket_.set(zmq::sockopt::reconnect_ivl, 20);
      socket_.set(zmq::sockopt::reconnect_ivl_max, 200);
      socket_.connect(endpoint.text);
    } catch (const zmq::error_t& error) {
      throw AddressError("cannot connect to " + address + ": " + error.what());
    }
  }

  // False if the peer is unreachable.
  bool send(zmq::message_t& frame, int flags = 0) {
    while (zmq_msg_send(frame.handle(), socket_.handle(), flags | ZMQ_DONTWAIT) < 0) {
      if (errno == EHOSTUNREACH || errno == EAGAIN) return false;
      if (errno != EINTR) throw zmq::error_t();
    }
    return true;
  }

  zmq::message_t encode(std::uint64_t sequence, const protocols::Message& message) {
    zmq::message_t frame;
    codec_.encode(sequence, message, [&](std::size_t size) {
      frame.rebuild(size);
      return frame.data();
    });
    return frame;
  }

  // False if no frame comes in time, or a signal comes first. A blocking receive takes fewer system
  // calls than a poll.
  bool receive(zmq::message_t& frame, std::chrono::milliseconds patience) {
    const bool waits = patience.count() > 0;
    if (waits && patience != patience_) {
      patience_ = patience;
      socket_.set(zmq::sockopt::rcvtimeo, static_cast<int>(patience.count()));
    }
    if (zmq_msg_recv(frame.handle(), socket_.handle(), waits ? 0 : ZMQ_DONTWAIT) >= 0) return true;
    if (errno != EAGAIN && errno != EINTR) throw zmq::error_t();
    return false;
  }

  Numbered decode(const zmq::message_t& frame) { return codec_.decode(frame.to_string_view()); }

 private:
  zmq::socket_t socket_;
  Codec codec_;
  std::chrono::milliseconds patience_{-1};
};

}  // namespace tactus::wire
