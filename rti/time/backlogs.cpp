#include "rti/time/backlogs.hpp"

#include <algorithm>

#include "protocols/messages/holding.hpp"

namespace tactus::rti {
namespace {

// Half of the room below a limit is for saved states, and the rest for events. A sender may have a
// backlog of committed sends and as much again of speculative ones, and a receiver may hold each
// as a frame, a batch and an event.
constexpr std::uint64_t kRoomForEachByte = 12;
constexpr std::uint64_t kLeastBacklog = std::uint64_t{16} << 10;
// Of a process that has not joined yet.
constexpr std::uint64_t kUsualResident = std::uint64_t{10} << 20;

}  // namespace

std::vector<std::uint64_t> plan_backlogs(const Roster& roster, const protocols::Ledger& ledger,
                                         const std::vector<std::uint64_t>& resident) {
  std::vector<std::uint64_t> backlogs(roster.size(), protocols::kUsualBacklog);
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    const std::uint64_t limit = roster[rank].federate.optimism.memory_limit;
    const std::uint64_t taken = resident[rank] != 0 ? resident[rank] : kUsualResident;
    // With no limit, the backlogs of many senders need only stay clear of what may be held.
    const std::uint64_t room = limit == 0 ? protocols::most_held(0) / 4
                                          : (limit - std::min(limit, taken)) / kRoomForEachByte;
    const auto& senders = ledger[rank].predecessors;
    const std::uint64_t share = std::max(room / (senders.size() + 1), kLeastBacklog);
    backlogs[rank] = std::min(backlogs[rank], share);
    for (const protocols::Link& link : senders) {
      backlogs[link.peer] = std::min(backlogs[link.peer], share);
    }
  }
  return backlogs;
}

}  // namespace tactus::rti
