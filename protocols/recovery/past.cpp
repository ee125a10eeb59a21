#include "protocols/recovery/past.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "protocols/recovery/cut.hpp"

namespace tactus::protocols {
namespace {

void forget_later_starts(Past& past) {
  for (auto& [rank, member] : past.members) {
    if (member.started && member.started->start.time > past.mark.decided) member.started.reset();
  }
}

void note(Past& past, Entry entry) {
  if (auto* started = std::get_if<entry::Started>(&entry)) {
    past.members[started->start.rank].started = std::move(*started);
  } else if (const auto* saved = std::get_if<entry::Saved>(&entry)) {
    Past::Member& member = past.members[saved->rank];
    member.last_saved = saved->time;
    if (saved->cuts) member.whole_from = saved->time;
  } else if (const auto* dropped = std::get_if<entry::Dropped>(&entry)) {
    past.members[dropped->rank].dropped = true;
  }
}

struct Instant {
  Ticks time;
};

template <class Item, class Take>
void take_through(Merger<Item>& undecided, const entry::Mark& mark, const Take& take) {
  while (undecided.next() <= mark.decided) undecided.take(undecided.next(), take);
  if (mark.rewinds) undecided = {};
}

}  // namespace

Past survey(Journal::Reader& reader, Ticks most) {
  Past past;
  std::vector<Entry> unmarked;
  for (std::uint64_t count = 1; std::optional<Entry> entry = reader.next(); ++count) {
    if (auto* opened = std::get_if<entry::Opened>(&*entry)) {
      past.opened = std::move(*opened);
    } else if (auto* mark = std::get_if<entry::Mark>(&*entry)) {
      if (mark->decided > most) continue;
      for (Entry& each : std::exchange(unmarked, {})) note(past, std::move(each));
      past.mark = std::move(*mark);
      past.entries = count;
      if (past.mark.rewinds) forget_later_starts(past);
    } else if (!std::holds_alternative<entry::Sent>(*entry)) {
      if (auto* saved = std::get_if<entry::Saved>(&*entry)) saved->checkpoint = {};
      unmarked.push_back(std::move(*entry));
    }
  }
  return past;
}

void rewind(Journal& journal, Past& past) {
  past.mark = {past.mark.decided, true, {}};
  forget_later_starts(past);
  journal.keep_first(past.entries++);
  journal.append(past.mark);
}

// The values that are not remembered all go in at the last instant at which anything changed, so
// the monitor is kept short of that until the end.
void recall(Journal::Reader& reader, Monitor& monitor) {
  Sieve sieve(monitor.remembered());
  Merger<Change> changes;
  Merger<Instant> instants;
  Ticks latest = kBeforeTime;
  while (std::optional<Entry> entry = reader.next()) {
    if (auto* sent = std::get_if<entry::Sent>(&*entry)) {
      sieve.take_from(*sent);
      changes.add(std::move(sent->changes));
      std::vector<Instant> ran;
      ran.reserve(sent->instants.size());
      for (const Ticks time : sent->instants) ran.push_back({time});
      instants.add(std::move(ran));
    } else if (const auto* mark = std::get_if<entry::Mark>(&*entry)) {
      sieve.pass(*mark);
      Committed decided;
      take_through(changes, *mark,
                   [&](Change& each) { decided.changes.push_back(std::move(each)); });
      take_through(instants, *mark, [&](Instant each) { decided.instants.push_back(each.time); });
      if (!decided.changes.empty()) latest = std::max(latest, decided.changes.back().time);
      if (!decided.instants.empty()) latest = std::max(latest, decided.instants.back());
      monitor.recall(decided);
      if (latest != kBeforeTime) monitor.skip_through(instant_before({latest}));
    }
  }
  Committed last;
  for (auto& [rank, values] : sieve.last_values())
    std::ranges::move(values, std::back_inserter(last.changes));
  for (const Change& change : last.changes) latest = std::max(latest, change.time);
  for (Change& change : last.changes) change.time = latest;
  monitor.recall(last);
}

}  // namespace tactus::protocols
