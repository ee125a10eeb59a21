// A federate's or launcher's end of the wire. It sees messages, not sockets.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "protocols/messages/message.hpp"
#include "protocols/wire/keys.hpp"

namespace tactus::wire {

// The RTI has gone, was never there, or does not speak the wire. The text names its address.
class Disconnected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Client {
 public:
  // Keeps trying until the RTI is up. Over tcp, a thread keeps the connection alive and resumes it
  // while the owner is busy. Throws AddressError.
  explicit Client(const std::string& address, std::optional<Keys> keys = {});
  ~Client();

  // In a forked process, which lacks the threads that closing would wait for.
  void forget();

  // Never waits for an RTI that does not read. What is unsent when the client goes is lost. Throws
  // Disconnected if the message is too large. After a Hello that wants a lane, nothing may be sent
  // until the answer has come.
  void send(const protocols::Message& message);

  // None if nothing comes in time, or a signal comes first. Throws Disconnected, but only after
  // all that the RTI sent has been received.
  std::optional<protocols::Message> receive(std::chrono::microseconds patience);

  // Whether it has moved to shared memory.
  bool has_lane() const;
  // For one that has sent and does not wait: lets an RTI that shares its core have a turn.
  void give_way();

  // Waits until `receive` may find something, or the descriptor `bell` is readable, and says
  // whether it is. Other threads may send and receive meanwhile, with no patience. After that they
  // must ring the bell or receive until nothing is left; even so, it should not wait for more than
  // 50 ms.
  bool await(std::chrono::steady_clock::time_point until, int bell);

  // Throws Disconnected if the RTI has not answered by now, `seconds` after the client was made,
  // or will not for the sake of a key.
  void expect_answer_within(double seconds) const;

  // Direct links. `open_inbox` returns where others connect to. After `open_links`,
  // `receive` returns parcels too. Both throw AddressError.
  protocols::Inbox open_inbox();
  void open_links(const protocols::Start& start);
  void close_link(protocols::Rank rank);
  void send_parcel(protocols::Parcel parcel);
  // Throws Disconnected if some predecessor has not got through by now, `seconds` after
  // `open_links`.
  void expect_links_within(double seconds) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::wire
