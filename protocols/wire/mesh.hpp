// A federate's direct links: an inbox for all that come in, and a socket for each that goes out.
// Only this folder includes it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "protocols/wire/socket.hpp"

namespace tactus::wire {

class Mesh {
 public:
  // Listens on the same kind of transport, and on the same interface, as reaches the RTI.
  Mesh(zmq::context_t& context, const std::string& rti);

  const std::string& address() const { return address_; }
  zmq::socket_t& inbox() { return inbox_.raw(); }

  // Connects to every successor and greets it.
  void open(const protocols::Start& start);
  void close(protocols::Rank rank) { out_.erase(rank); }
  void send(protocols::Parcel parcel);
  // None if nothing waits, or what does is not of this run. Throws Malformed if a link has lost
  // one.
  std::optional<protocols::Parcel> receive();

  // The predecessors that have not been heard from.
  std::size_t unheard() const;

 private:
  struct Outbound {
    std::unique_ptr<Socket> socket;
    std::uint64_t sent = 0;
  };

  zmq::context_t& context_;
  Socket inbox_;
  std::string address_;
  std::uint64_t key_ = 0;
  absl::flat_hash_map<protocols::Rank, Outbound> out_;
  absl::flat_hash_map<protocols::Rank, std::uint64_t> received_;
};

}  // namespace tactus::wire
