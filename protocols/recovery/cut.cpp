#include "protocols/recovery/cut.hpp"

#include <algorithm>

namespace tactus::protocols {

void Sieve::take_from(entry::Sent& sent) {
  std::erase_if(sent.changes, [&](const Change& change) {
    if (remembered_.contains(change.slot)) return false;
    undecided_.emplace_back(sent.rank, change);
    return true;
  });
}

void Sieve::pass(const entry::Mark& mark) {
  std::erase_if(undecided_, [&](const std::pair<Rank, Change>& each) {
    if (each.second.time > mark.decided) return mark.rewinds;
    last_[{each.second.slot, each.second.instance}] = each;
    return true;
  });
}

std::map<Rank, std::vector<Change>> Sieve::last_values() const {
  std::map<Rank, std::vector<Change>> values;
  for (const auto& [name, last] : last_) values[last.first].push_back(last.second);
  return values;
}

// One that has not saved needs what it was given, and what it sent shows whether it repeats itself.
void cut_segment(Journal::Reader& segment, const Cut& cut,
                 const std::function<void(const Entry&)>& keep) {
  Sieve sieve(cut.remembered);
  entry::Mark last;
  bool marked = true;  // Nothing has been kept since the last mark that was.
  while (std::optional<Entry> entry = segment.next()) {
    if (auto* sent = std::get_if<entry::Sent>(&*entry)) {
      if (!cut.needs_instants) sent->instants.clear();
      if (cut.saved.contains(sent->rank)) {
        std::erase_if(sent->batches, [&](const Batch& batch) {
          return cut.saved.contains(batch.peer) || cut.departed.contains(batch.peer);
        });
        sieve.take_from(*sent);
      }
      if (sent->batches.empty() && sent->changes.empty() && sent->instants.empty()) continue;
    } else if (const auto* saved = std::get_if<entry::Saved>(&*entry)) {
      if (cut.saved.contains(saved->rank)) continue;
    } else if (const auto* mark = std::get_if<entry::Mark>(&*entry)) {
      sieve.pass(*mark);
      last.decided = mark->decided;
      if (marked && !mark->rewinds) continue;
    }
    marked = std::holds_alternative<entry::Mark>(*entry);
    keep(*entry);
  }
  for (auto& [rank, changes] : sieve.last_values())
    keep(entry::Sent{rank, {}, std::move(changes), {}});
  keep(last);
}

}  // namespace tactus::protocols
