// The part of the dispatcher that fits permits to the cores: brief ones merge, and long ones may be
// cut.
#include <algorithm>

#include "protocols/coordinator/dispatcher.hpp"

namespace tactus::protocols {
namespace {

// Beside the calls of a permit that lasts this long, a switch of processes hardly counts.
constexpr Seconds kBriefPermit = 100e-6;
// With permits as brief as this, the RTI has more to do than a member, and needs a core itself.
constexpr Seconds kRoundTrip = 5e-6;
constexpr Seconds kLongestWaitForSender = 1e-3;
// Longer permits go first, and the shortest must not starve.
constexpr Seconds kLongestWaitInLine = 0.1;

}  // namespace

void Dispatcher::share_cores(std::size_t cores) {
  cores_ = cores;
  std::size_t members = 0;
  std::size_t links = 0;
  for (Rank rank = 0; rank < ledger_.size(); ++rank) {
    if (ledger_[rank].terms.bystander) continue;
    ++members;
    links += ledger_[rank].predecessors.size();
  }
  // Two are a chain too, and their permits merge.
  goes_in_rounds_ = members > std::max<std::size_t>(cores, 2) && links == members * (members - 1) &&
                    ledger_.least_lookahead() == ledger_.greatest_lookahead();
}

void Dispatcher::note_pace(Desk& desk, const Request& request) {
  desk.lasted = request.effort.busy - std::exchange(desk.busy, request.effort.busy);
  const Tag reached = request.outlook.next == kNever ? request.latest : request.outlook.next;
  const Ticks from = std::max(desk.from, std::exchange(desk.reached, reached.time));
  const Ticks gone = reached.time > from ? distance(from, reached.time) : Ticks{0};
  desk.recent_seconds = desk.recent_seconds / 2 + desk.lasted;
  desk.recent_ticks = desk.recent_ticks / 2 + count(gone);
}

// While every core is in use, one more member that runs gains nothing, and each grant costs a
// switch of processes. Along a chain, permits thus merge until a few long ones keep the cores busy.
// With like links from all to all none can get ahead, and whoever goes alone gets a sliver of the
// lookahead. So there they go together, once the last round is over.
bool Dispatcher::awaits(Rank rank, Rank sender) {
  if (cores_ > ledger_.size()) return false;
  // The last offer may have come to nothing, as at the end or a pause. Only who runs has a place.
  if (!line_.empty() && ledger_[line_.back()].rests()) line_.pop_back();
  Desk& desk = desks_[rank];
  const Seconds since = desk.awaits_since.value_or(ledger_.clock());
  const bool is_brief = desk.lasted < kBriefPermit;
  const auto waits_for_turn = [&] {
    return (is_brief && is_line_full() && ledger_.clock() - since < kLongestWaitInLine) ||
           (is_nearly_done(sender) &&
            ledger_.clock() - std::min(since, desks_[sender].granted_at) < kLongestWaitForSender);
  };
  if (is_brief && goes_in_rounds_ ? round_is_open_ : waits_for_turn()) {
    desk.awaits_since = since;
    holds_back_ = true;
    return true;
  }
  if (is_brief) line_.push_back(rank);
  return false;
}

bool Dispatcher::is_nearly_done(Rank sender) const {
  const Seconds lasted = desks_[sender].lasted;
  const std::size_t in_use = ledger_.running() + (lasted < kRoundTrip ? 1 : 0);
  return in_use >= cores_ && !ledger_[sender].rests() && lasted < kBriefPermit;
}

// Each decision looks at all who wait, so among many it must let several go.
bool Dispatcher::is_line_full() const {
  return line_.size() >= std::max<std::size_t>(2 * cores_, ledger_.size() / 64);
}

// One that is slow to answer may be asleep, and not in need of a core.
void Dispatcher::shorten_line() {
  std::erase_if(line_, [this](Rank rank) {
    return ledger_[rank].rests() ||
           ledger_.clock() - desks_[rank].granted_at >= kLongestWaitForSender;
  });
  round_is_open_ = !line_.empty();
}

bool Dispatcher::is_worth_cutting(Rank rank, Ticks span) const {
  const Desk& desk = desks_[rank];
  const Seconds least = ledger_.size() <= cores_ ? 8 * kRoundTrip : 2 * kBriefPermit;
  return cores_ > 1 && ledger_.running() < cores_ &&
         desk.recent_seconds * count(span) > least * std::max(desk.recent_ticks, 1.0);
}

}  // namespace tactus::protocols
