// A federate's direct links: an inbox for all that come in, and a socket or lane for each that goes
// out. A socket that cannot connect, or breaks, goes round by the RTI. Only this folder includes
// it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "protocols/wire/dialer.hpp"
#include "protocols/wire/listener.hpp"

namespace tactus::wire {

class Mesh {
 public:
  // Listens on the same kind of transport and the same interface as reaches the RTI, and with the
  // same keys.
  Mesh(Station& station, Dialer& rti);
  ~Mesh();

  const protocols::Inbox& inbox() const { return whereabouts_; }

  // Connects to every successor and greets it. With lanes, it waits a little for the others to do
  // the same. The inbox must not be read before this.
  void open(const protocols::Start& start);
  void close(protocols::Rank rank);
  void send(protocols::Parcel parcel);
  // Takes some frames, and sends what has waited for room. False if nothing has moved.
  bool take();
  void prepare(Sleep& sleep);
  void take_detour(const protocols::Detour& detour);
  void tend(Span elapsed);

  // The predecessors that have not been heard from.
  std::size_t unheard() const;

  Queue<protocols::Message> parcels;

 private:
  struct Inbound {
    std::string name;
    std::optional<Peer> peer{};
  };

  // A link that is yet to be made. With no connection to a door, it takes the address.
  struct Knock {
    protocols::Rank successor = 0;
    std::string address;
    std::string name;
    Descriptor connection{};
  };

  void await_lanes(std::vector<Knock>& knocks);
  bool enter_lane(Knock& knock);
  void connect(const Knock& knock);
  void greet(protocols::Rank successor, std::unique_ptr<Dialer> dialer);
  void send_on(Dialer& dialer);
  void arrive(Peer from, protocols::Message&& message);

  Station& station_;
  Dialer& rti_;
  Listener inbox_;
  protocols::Inbox whereabouts_;
  protocols::Rank rank_ = 0;
  std::uint64_t key_ = 0;
  absl::flat_hash_map<protocols::Rank, std::unique_ptr<Dialer>> out_;
  absl::flat_hash_map<protocols::Rank, Inbound> in_;
  std::vector<Dialer*> stuck_;  // The links that have something unsent.
};

}  // namespace tactus::wire
