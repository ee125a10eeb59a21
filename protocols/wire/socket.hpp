// What the sockets that listen and those that connect have in common. Only this folder includes it.
#pragma once

#include <absl/functional/function_ref.h>
#include <zmq.hpp>

#include <optional>
#include <string>

#include "protocols/wire/socket_file.hpp"
#include "protocols/wire/station.hpp"

namespace tactus::wire {

// A ZeroMQ socket that has no high-water mark and survives signals.
class Socket {
 public:
  Socket(Station& station, zmq::socket_type type);
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket();

  zmq::socket_t& raw() { return socket_; }

  // Returns the address with the port that was chosen. An ipc address admits only this user's
  // processes. Throws AddressError, as does `connect`.
  std::string bind(const std::string& address);
  // Keeps trying until the other end is up, and has the key of `holder` if there are keys.
  void connect(const std::string& address, const std::string& holder);
  // Gives up the connection and all that waits for it. The second then resolves the name again.
  void disconnect();
  void connect_anew();

  // False if the peer is unreachable.
  bool send(zmq::message_t& frame, int flags = 0);
  // False if nothing has come.
  bool receive(zmq::message_t& frame);
  void prepare(Sleep& sleep);

  // Before `bind` or `connect`, and for one socket of a station.
  void watch(int events);
  void take_events(absl::FunctionRef<void(int)> take);

 private:
  void set_key(int option, const Key& key);

  Station& station_;
  zmq::socket_t socket_;
  zmq::socket_t monitor_;
  std::string endpoint_;
  std::optional<SocketFile> file_;
};

inline constexpr int kFailedHandshakes = ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                                         ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL |
                                         ZMQ_EVENT_HANDSHAKE_FAILED_AUTH;

}  // namespace tactus::wire
