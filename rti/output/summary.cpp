#include "rti/output/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/spelling.hpp"

namespace tactus::rti {

void add_tallies(Result& result, const Roster& roster, const Membership& membership,
                 const std::vector<Rank>& away, protocols::Ticks stop, bool digest) {
  protocols::Tally total;
  protocols::Toll toll;
  bool whole = true;
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    total += membership[rank].farewell.tally_at(stop);
    toll += membership[rank].farewell.toll;
    result.overran = result.overran || membership[rank].farewell.latest > stop;
    whole = whole && (roster[rank].federate.function ||
                      !(membership[rank].started && membership[rank].dismissed));
  }
  result.stats.rolled_back = toll.rolled_back;
  result.stats.more.emplace_back("null_messages", toll.null_messages);
  result.stats.more.emplace_back("anti_messages", toll.anti_messages);
  result.stats.more.emplace_back("saved_states", toll.saved_states);
  result.stats.more.emplace_back("coasted", toll.coasted);
  result.stats.events = total.delivered;
  if (membership.anyone_present()) {
    result.warnings.push_back(fmt::format("the counts leave out {}, which did not answer in time",
                                          roster.list(membership.present())));
  }
  if (!away.empty()) {
    result.warnings.push_back(
        fmt::format("the counts are short for {}, which had not caught up", roster.list(away)));
  }
  if (membership.anyone_present() || !away.empty()) return;
  if (whole) result.stats.undelivered = total.sent - total.delivered;
  if (digest) result.digest = total.digest;
}

void warn_of_memory(Result& result, const Roster& roster, const Membership& membership) {
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    const Federate& federate = roster[rank].federate;
    const std::uint64_t limit = federate.optimism.memory_limit;
    const std::uint64_t peak = membership[rank].farewell.peak_resident;
    if (limit == 0 || peak <= limit) continue;
    result.warnings.push_back(fmt::format(
        "{}: {} had up to {:.1f} MB, which is above its memory_limit of {:.1f} MB. The limit holds "
        "back speculation and senders, but not what the model itself needs",
        federate.origin_of("memory_limit"), roster.list({rank}), peak / 1e6, limit / 1e6));
  }
}

void warn_of_unseen(Result& result, const Roster& roster, const Membership& membership,
                    const std::vector<Unconfirmed>& wanted) {
  for (const Unconfirmed& want : wanted) {
    const auto heard_of = [&](Rank rank) { return !membership[rank].farewell.subtotals.empty(); };
    if (!std::ranges::all_of(want.ranks, heard_of)) continue;  // It was dropped, or never started.
    std::vector<std::string> seen;
    for (const Rank rank : want.ranks) {
      const protocols::Farewell& farewell = membership[rank].farewell;
      const auto& names = want.topic ? farewell.topics : farewell.attributes;
      seen.insert(seen.end(), names.begin(), names.end());
    }
    if (std::ranges::find(seen, want.name) != seen.end()) continue;
    const auto& [federate, process] = roster[want.ranks.front()];
    result.warnings.push_back(fmt::format(R"({}: "{}.{}" was never {}.{})", want.origin,
                                          want.ranks.size() == 1 ? process.name : federate.name,
                                          want.name, want.topic ? "published" : "set",
                                          formats::did_you_mean(want.name, seen)));
  }
}

}  // namespace tactus::rti
