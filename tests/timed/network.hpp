// The requests and grants that are on their way, each with the time at which it arrives.
#pragma once

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "tests/timed/machine.hpp"
#include "tests/timed/random.hpp"
#include "tests/timed/time.hpp"

namespace tactus::timed {

template <class Message>
struct Letter {
  Wall arrival;
  protocols::Rank rank;  // Of the end that is not the RTI.
  Message message;
};

// In the order of arrival.
template <class Message>
using Inbox = std::deque<Letter<Message>>;

// Links keep their order, and have room for any number of messages.
class Network {
 public:
  Network(const Machine& machine, protocols::Rank size, std::uint64_t seed)
      : machine_(machine), random_(seed, size), grants_(size) {}

  void send(Wall now, protocols::Rank from, protocols::Request request) {
    const Wall arrival = now + wall(machine_.hop);
    auto place = requests_.end();
    while (place != requests_.begin() && std::prev(place)->arrival > arrival) --place;
    requests_.insert(place, {arrival, from, std::move(request)});
    ++sent_;
  }

  void send(Wall now, protocols::Rank to, protocols::Grant grant) {
    Wall arrival = now + wall(machine_.hop + (grant.batches.empty() ? 0 : event_delay()));
    if (!grants_[to].empty()) arrival = std::max(arrival, grants_[to].back().arrival);
    grants_[to].push_back({arrival, to, std::move(grant)});
    ++sent_;
  }

  Inbox<protocols::Request>& requests() { return requests_; }
  Inbox<protocols::Grant>& grants(protocols::Rank rank) { return grants_[rank]; }
  std::uint64_t sent() const { return sent_; }

 private:
  Seconds event_delay() {
    return std::lerp(machine_.least_event_delay, machine_.most_event_delay, random_.uniform());
  }

  const Machine& machine_;
  Random random_;
  Inbox<protocols::Request> requests_;
  std::vector<Inbox<protocols::Grant>> grants_;
  std::uint64_t sent_ = 0;
};

}  // namespace tactus::timed
