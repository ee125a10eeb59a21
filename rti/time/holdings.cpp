#include "rti/time/holdings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "protocols/messages/holding.hpp"

namespace tactus::rti {

using protocols::Tag;

// A lot for each event would cost too much, so a batch makes two: its early and its late half.
void Holdings::Holding::add(const protocols::Batch& batch) {
  Tag greatest = batch.least;
  for (const protocols::Item& item : batch.items) greatest = std::max(greatest, item.tag);
  const protocols::Ticks middle{std::midpoint(count(batch.least.time), count(greatest.time))};
  std::array<Lot, 2> halves{{{protocols::kNever, 0}, {protocols::kNever, 0}}};
  for (const protocols::Item& item : batch.items) {
    if (item.certainty != protocols::Certainty::final) continue;
    Lot& half = halves[item.tag.time > middle ? 1 : 0];
    half = {std::min(half.first, item.tag), half.second + sizeof item + item.size};
  }
  for (const Lot& half : halves) {
    if (half.second > 0) lots.push(half);
    bytes += half.second;
  }
}

void Holdings::Holding::drop_through(Tag last) {
  for (; !lots.empty() && lots.top().first <= last; lots.pop()) bytes -= lots.top().second;
}

std::optional<Rank> Holdings::add(const protocols::Request& request,
                                  const protocols::Ledger& ledger) {
  for (const protocols::Batch& batch : request.batches) {
    if (batch.peer >= ledger.size() || ledger[batch.peer].resigned) continue;
    const protocols::Account& receiver = ledger[batch.peer];
    Holding& holding = holdings_[batch.peer];
    // Of what is past, one that has not joined is kept only the last values.
    holding.drop_through(receiver.absent ? ledger.settled() : receiver.latest);
    holding.add(batch);
    if (holding.bytes > limit_of(batch.peer)) return batch.peer;
  }
  return std::nullopt;
}

std::uint64_t Holdings::limit_of(Rank rank) const {
  return protocols::most_held(roster_[rank].federate.optimism.memory_limit);
}

std::string Holdings::explain(Rank sender, Rank receiver) const {
  return fmt::format(
      "more than {:.0f} MB of events are held for {}, the last from {}. They are due in one call "
      "or "
      "far ahead, so no sender can be made to wait. Let it take shorter steps, send less ahead, or "
      "raise its memory_limit",
      limit_of(receiver) / 1e6, roster_.list({receiver}), roster_.list({sender}));
}

}  // namespace tactus::rti
