// The RTI's end of the wire. It sees messages and peers, not sockets.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "protocols/messages/message.hpp"

namespace tactus::wire {

// One connection. A peer that connects again is another.
enum class Peer : std::uint32_t {};

struct Arrival {
  Peer peer{};
  std::optional<protocols::Message> message;
  std::string defect;  // Why there is no message.
};

class Server {
 public:
  // Throws AddressError. An ipc address admits only this user's processes.
  explicit Server(const std::string& address);
  // Takes up to a second to hand over what has been sent.
  ~Server();

  // With the port that was chosen.
  const std::string& address() const;

  // A peer within this process: `send` calls the function, and nothing is received from it.
  Peer add_local(std::function<void(const protocols::Message&)> receiver);

  // None if nothing comes in time, or a signal comes first.
  std::optional<Arrival> receive(std::chrono::milliseconds patience);

  // Never blocks or drops. False if the connection has closed; all that the peer sent before then
  // has been received.
  bool send(Peer peer, const protocols::Message& message);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::wire
