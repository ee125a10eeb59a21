// Groselj and Tropper's time-of-next-event algorithm, as in Nicol, section 6.4.
#pragma once

#include "protocols/sync/propagation.hpp"

namespace tactus::protocols {

// A link time comes from the time of the next event in each process, the least delay that each
// adds, and shortest paths. It asks nothing of a model, and so reads none of its promises.
class TimeOfNextEvent final : public Asynchronous {
 public:
  TimeOfNextEvent() : Asynchronous({}) {}
};

}  // namespace tactus::protocols
