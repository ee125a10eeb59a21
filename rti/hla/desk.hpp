// Joins the HLA services to the wire: it keeps the peers that are HLA ambassadors.
#pragma once

#include <chrono>
#include <set>
#include <vector>

#include "protocols/hla/rti/host.hpp"
#include "protocols/wire/server.hpp"

namespace tactus::rti {

class Desk {
 public:
  Desk(wire::Server& server, protocols::hla::Host& host) : server_(server), host_(host) {}

  void admit(wire::Peer peer);
  bool serves(wire::Peer peer) const { return peers_.contains(peer); }
  bool is_joined(wire::Peer peer) const;

  // With keys, a federate that joins under a name must have the key of that name.
  std::optional<std::string> objection_to_names(const wire::Arrival& arrival) const;
  // Acts, a complaint or a farewell. Throws BrokenInvariant for anything else.
  void take(wire::Peer peer, protocols::Message message);
  // Tells it why, if it can still hear.
  void dismiss(wire::Peer peer, const std::string& cause);
  void dismiss_all(const std::string& cause);

  void settle();
  void send_mail();
  // The peers that are lost for good. It looks twice a second.
  std::vector<wire::Peer> find_lost();

 private:
  using Clock = std::chrono::steady_clock;

  wire::Server& server_;
  protocols::hla::Host& host_;
  std::set<wire::Peer> peers_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point probed_at_ = began_;
};

}  // namespace tactus::rti
