// Counts the events that have been sent to each process and are not yet due there. The backlog
// slows their senders where that helps. What is due in one call or far ahead must be held at once.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "protocols/ledger/ledger.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

// It may count too few, but never too many: it leaves out what may be retracted, and what takes a
// direct link.
class Holdings {
 public:
  explicit Holdings(const Roster& roster) : roster_(roster), holdings_(roster.size()) {}

  // Returns a receiver that has passed its limit.
  std::optional<Rank> add(const protocols::Request& request, const protocols::Ledger& ledger);
  std::string explain(Rank sender, Rank receiver) const;

 private:
  using Lot = std::pair<protocols::Tag, std::uint64_t>;  // Bytes, none due before the tag.
  struct Holding {
    std::priority_queue<Lot, std::vector<Lot>, std::greater<>> lots;
    std::uint64_t bytes = 0;

    void add(const protocols::Batch& batch);
    void drop_through(protocols::Tag last);
  };

  std::uint64_t limit_of(Rank rank) const;

  const Roster& roster_;
  std::vector<Holding> holdings_;
};

}  // namespace tactus::rti
