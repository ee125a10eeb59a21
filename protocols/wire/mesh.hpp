// A federate's direct links: an inbox for all that come in, and a socket for each that goes out.
// One that cannot be made, or breaks, goes round by the RTI. Only this folder includes it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "protocols/wire/dialer.hpp"
#include "protocols/wire/listener.hpp"

namespace tactus::wire {

class Mesh {
 public:
  // Listens on the same kind of transport and the same interface as reaches the RTI, and with the
  // same keys.
  Mesh(Station& station, Dialer& rti);
  ~Mesh();

  const std::string& address() const { return address_; }
  Listener& inbox() { return inbox_; }

  // Connects to every successor and greets it. The inbox is read only after this.
  void open(const protocols::Start& start);
  void close(protocols::Rank rank) { out_.erase(rank); }
  void send(protocols::Parcel parcel);
  void take(const protocols::Detour& detour);
  void tend(Span elapsed);

  // The predecessors that have not been heard from.
  std::size_t unheard() const;

  Queue<protocols::Message> parcels;

 private:
  struct Outbound {
    std::string name;
    std::unique_ptr<Dialer> dialer;
  };
  struct Inbound {
    std::string name;
    std::optional<Peer> peer{};
  };

  void arrive(Peer from, protocols::Message&& message);

  Station& station_;
  Dialer& rti_;
  Listener inbox_;
  std::string address_;
  std::uint64_t key_ = 0;
  absl::flat_hash_map<protocols::Rank, Outbound> out_;
  absl::flat_hash_map<protocols::Rank, Inbound> in_;
};

}  // namespace tactus::wire
