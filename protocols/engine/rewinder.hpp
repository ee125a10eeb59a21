// Holds the states from before committed calls until the stop condition has passed them. The
// decided instant thus takes the place of GVT in fossil collection: it is the world virtual time of
// Abrams and Richardson.
#pragma once

#include <deque>

#include "protocols/engine/actor.hpp"

namespace tactus::protocols {

class Rewinder {
 public:
  explicit Rewinder(StateStore& store) : store_(store) {}

  // In the order in which the calls commit.
  void hold(Ticks call, ActorIndex actor, Snapshot snapshot) {
    held_.push_back({call, actor, snapshot});
  }

  void decided(Ticks time) {
    for (; !held_.empty() && held_.front().call <= time; held_.pop_front()) {
      store_.discard(held_.front().actor, held_.front().snapshot);
    }
  }

  // Puts every actor back as it was at the decided instant.
  void rewind() {
    for (; !held_.empty(); held_.pop_back())
      store_.restore(held_.back().actor, held_.back().snapshot);
  }

  Ticks last_call() const { return held_.empty() ? kBeforeTime : held_.back().call; }

 private:
  struct Held {
    Ticks call;
    ActorIndex actor;
    Snapshot snapshot;
  };

  StateStore& store_;
  std::deque<Held> held_;
};

}  // namespace tactus::protocols
