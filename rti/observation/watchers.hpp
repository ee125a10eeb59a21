// The publications that users are watching, from the federates' reports to each user's next reply.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "protocols/messages/observing.hpp"
#include "protocols/messages/running.hpp"
#include "protocols/monitor/merger.hpp"
#include "protocols/wire/server.hpp"
#include "rti/federation/census.hpp"

namespace tactus::rti {

// Nobody waits for a watcher. One that is too slow is told how many values it has missed.
class Watchers {
 public:
  explicit Watchers(const Census& census) : census_(census) {}

  bool empty() const { return watchers_.empty(); }
  bool has(wire::Peer peer) const { return watchers_.contains(peer); }
  // Both return the processes whose taps have changed. The first throws Mistake.
  std::vector<Rank> open(wire::Peer peer, const std::string& name);
  std::vector<Rank> close(wire::Peer peer);
  protocols::Taps taps_of(Rank rank) const;

  // Takes what is theirs out of the publications.
  void add(protocols::Committed& committed);
  // The run is known to reach that instant.
  void release_through(protocols::Ticks time);
  // As JSON: what has been released for it since the last call.
  std::string take(wire::Peer peer);

 private:
  struct Watcher {
    std::string topic;
    std::vector<Rank> ranks;
    std::map<std::uint32_t, std::uint32_t> kinds;  // By slot.
    std::vector<protocols::Publication> due{};
    std::size_t bytes = 0;
    std::uint64_t missed = 0;
  };

  // Far above those of the file.
  static constexpr std::uint32_t kFirstSlot = 1U << 30;

  const Census& census_;
  std::map<wire::Peer, Watcher> watchers_;
  protocols::Merger<protocols::Publication> undecided_;
  std::uint32_t next_slot_ = kFirstSlot;
};

}  // namespace tactus::rti
