// Keeps what is sent to a federate that has not joined yet: the last value from each sender to each
// input, and whatever is due later.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Retainer {
 public:
  // Events below `settled` will not be retracted, and the federate starts later than that.
  void add(Rank from, const Batch& batch, Ticks settled);

  // The batches for a federate that starts at `time`, each with its sender as its peer. The last
  // values are moved up to that time, so that none lies in its past.
  std::vector<Batch> release(Ticks time);

 private:
  struct Entry {
    Rank from;
    Item item;
    std::string payload;
  };

  void keep_last_values(Ticks before);

  std::vector<Entry> entries_;
  std::size_t kept_ = 0;  // After the last sweep.
};

}  // namespace tactus::protocols
