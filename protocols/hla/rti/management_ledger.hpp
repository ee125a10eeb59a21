// What the management object model keeps on each federate. It is counted whether anybody asks or
// not, so an entry costs no more than an addition.
#pragma once

#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "protocols/hla/verbs.hpp"

namespace tactus::protocols::hla {

using CountsByClass = std::map<Handle, std::uint64_t>;

// Numbers of messages, by class and transport.
class Traffic {
 public:
  void add(Handle type, Transport transport) {
    const std::size_t at = type * 2 + side(transport);
    if (at >= counts_.size()) counts_.resize(at + 1);
    ++counts_[at];
  }

  std::uint64_t total() const {
    return std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
  }
  CountsByClass by_class(Transport transport) const {
    CountsByClass found;
    for (std::size_t at = side(transport); at < counts_.size(); at += 2) {
      if (counts_[at] != 0) found[at / 2] = counts_[at];
    }
    return found;
  }

  auto fields() { return std::tie(counts_); }

 private:
  static std::size_t side(Transport transport) { return transport == Transport::reliable ? 0 : 1; }

  std::vector<std::uint64_t> counts_;
};

struct Ledger {
  // Those that it brought: each one's designator, and its place among the FOM's.
  std::vector<std::pair<std::string, std::size_t>> modules;
  Traffic updates;
  Traffic reflections;
  Traffic interactions_sent;
  Traffic interactions_received;
  CountsByClass updated;  // Numbers of objects, as are the next five.
  CountsByClass reflected;
  std::uint64_t registered = 0;
  std::uint64_t discovered = 0;
  std::uint64_t deleted = 0;
  std::uint64_t removed = 0;
  std::uint64_t deletions_ordered = 0;  // By others, on its behalf.
  std::int64_t period = 0;              // Between periodic updates, in seconds, or 0 for none.
  std::uint32_t conditions = 0;         // Its conditional attributes as last updated, a bit each.

  // For a message that is handed over to it.
  void count_in(const Act& message) {
    const auto transport = static_cast<Transport>(message.other);
    if (message.verb == Verb::reflect) reflections.add(message.origin, transport);
    if (message.verb == Verb::receive_interaction)
      interactions_received.add(message.origin, transport);
    if (message.verb == Verb::remove) ++removed;
  }

  auto fields() {
    return std::tie(modules, updates, reflections, interactions_sent, interactions_received,
                    updated, reflected, registered, discovered, deleted, removed, deletions_ordered,
                    period, conditions);
  }

  // Times of the wall clock, none of which outlasts a restore.
  std::optional<double> updated_at;  // Periodically.
  std::optional<double> seen_at;
  bool seen_advancing = false;
  double granted_for = 0;
  double advancing_for = 0;

  bool traced = false;          // Its services are reported, and somebody subscribes to that.
  std::vector<Act> unreported;  // Callbacks.
  std::vector<Act> orders;      // HLAservice interactions that wait for it to give up its lease.
};

// What the reports on a federate need. It outlasts the federate until the last has gone out.
struct Dossier {
  std::map<int, Handle> regions;  // By service group, or -1 for none.
  std::uint64_t serial = 0;

  auto fields() { return std::tie(regions, serial); }
};

}  // namespace tactus::protocols::hla
