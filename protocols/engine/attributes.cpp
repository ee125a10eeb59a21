#include "protocols/engine/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <span>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

using expressions::identical;
using expressions::kUnknown;

bool counts_on(double before, double value) {
  return value >= 0 && value < kInfinity && !(value < before);
}

}  // namespace

Attributes::Attributes(const Directory& directory) : directory_(directory) {
  const std::vector<Id>& actors = directory.actors();
  for (const Watch& watch : directory.start().watches) {
    columns_.resize(std::max<std::size_t>(columns_.size(), watch.slot + 1));
    Column& column = columns_[watch.slot];
    column.keeping = watch.keeping;
    column.counter = watch.counter;
    if (keeps(watch.slot)) column.values = column.told = std::vector(actors.size(), kUnknown);
  }
  for (const Term& term : directory.start().terms) {
    const auto counts = [&](Id id) {
      return id.kind == term.kind && term.only.value_or(id.number) == id.number;
    };
    const auto first = std::ranges::find_if(actors, counts);
    const auto last = std::find_if_not(first, actors.end(), counts);
    protocols::check(is_sound(term.code), "a term can be worked out");
    for (const Instruction& each : term.code) {
      if (each.op != Instruction::Op::load || first == last) continue;
      protocols::check(each.operand < columns_.size() && keeps(each.operand),
                       "a term loads what is kept");
      auto& terms = columns_[each.operand].terms;
      if (terms.empty() || terms.back() != ranges_.size()) terms.push_back(ranges_.size());
    }
    only_counters_ =
        only_counters_ &&
        (first == last || (term.code.size() == 1 && term.code[0].op == Instruction::Op::load &&
                           columns_[term.code[0].operand].counter));
    ranges_.push_back({static_cast<ActorIndex>(first - actors.begin()),
                       static_cast<ActorIndex>(last - actors.begin())});
  }
}

[[gnu::always_inline]] inline void Attributes::apply(Log::Entry& entry) {
  Column& column = columns_[entry.slot];
  double& place = column.values[entry.actor];
  if (column.counter && !counts_on(place, entry.value)) [[unlikely]] {
    note_breach({entry.time, entry.microstep}, entry.actor, entry.slot,
                std::exchange(entry.value, place));
  }
  std::swap(place, entry.value);
}

inline void Attributes::follow(std::size_t term, ActorIndex actor) {
  const auto [first, last] = ranges_[term];
  if (actor < first || actor >= last) return;
  partials_[term].change(actor - first, share(directory_.start().terms[term], actor));
}

void Attributes::work_through(Log& log) {
  std::span fresh = std::span(log.entries).subspan(std::exchange(log.fresh, log.entries.size()));
  if (fresh.empty()) return;
  log.from = std::min(log.from, fresh.front().time);
  if (&log == &until_asked_ && !ranges_.empty()) {
    first_change_ = fresh.front().time;
    last_change_ = fresh.back().time;
  }
  for (; !fresh.empty() && is_start_up({fresh.front().time, fresh.front().microstep});
       fresh = fresh.subspan(1)) {
    apply(fresh.front());
  }
  if (&log != &until_asked_ || ranges_.empty()) {
    for (Log::Entry& entry : fresh) apply(entry);
    return;
  }
  if (partials_.empty()) begin_terms();
  // A term of a bare counter has its extremes at the two ends, so it need not follow each change.
  if (only_counters_ && fresh.size() > directory_.actors().size()) {
    for (Log::Entry& entry : fresh) apply(entry);
    for (std::size_t term = 0; term < ranges_.size(); ++term) {
      for (ActorIndex actor = ranges_[term].first; actor < ranges_[term].last; ++actor)
        follow(term, actor);
    }
    return;
  }
  for (Log::Entry& entry : fresh) {
    apply(entry);
    for (const std::size_t term : columns_[entry.slot].terms) follow(term, entry.actor);
  }
}

void Attributes::check_counter(Tag tag, ActorIndex actor, const Change& change) {
  std::vector<double>& values = columns_[change.slot].values;
  if (actor >= values.size()) values.resize(actor + 1, kUnknown);
  const double* number = std::get_if<double>(&change.value);
  if (number == nullptr || !counts_on(values[actor], *number))
    return note_breach(tag, actor, change.slot, change.value);
  values[actor] = *number;
}

void Attributes::note_breach(Tag tag, ActorIndex actor, std::uint32_t slot,
                             const AttributeValue& value) {
  Fault fault{tag, directory_.actors()[actor], {}};
  if (breach_ && !fault.precedes(*breach_)) return;
  const double before = columns_[slot].values[actor];
  const double* number = std::get_if<double>(&value);
  fault.message = fmt::format(
      R"(it set "{}"{} to {}, but the file lists it among the counters, which are numbers from 0 )"
      "up and never fall",
      std::ranges::find(directory_.start().watches, slot, &Watch::slot)->attribute,
      std::isnan(before) ? "" : fmt::format(" from {}", before),
      number != nullptr ? fmt::format("{}", *number) : "something that is not a number");
  breach_ = std::move(fault);
}

void Attributes::begin_terms() {
  for (std::size_t term = 0; term < ranges_.size(); ++term) {
    std::vector<double> shares;
    for (ActorIndex actor = ranges_[term].first; actor < ranges_[term].last; ++actor) {
      shares.push_back(share(directory_.start().terms[term], actor));
    }
    partials_.emplace_back(directory_.start().terms[term].fold, shares);
  }
}

double Attributes::share(const Term& term, ActorIndex actor) {
  return run(term.code, stack_, [&](const Instruction& leaf) {
    if (leaf.op == Instruction::Op::load) return columns_[leaf.operand].values[actor];
    return leaf.op == Instruction::Op::id ? static_cast<double>(directory_.actors()[actor].number)
                                          : leaf.number;
  });
}

void Attributes::decided(Ticks time) {
  for (Log* log : {&until_asked_, &until_end_}) {
    auto& entries = log->entries;
    const auto later =
        std::partition_point(entries.begin() + log->first, entries.begin() + log->fresh,
                             [&](const Log::Entry& entry) { return entry.time <= time; });
    if (later == entries.begin() + log->first) continue;
    log->dropped = std::prev(later)->time;
    log->first = later - entries.begin();
    if (log->first < entries.size() / 2) continue;
    entries.erase(entries.begin(), later);
    log->fresh -= std::exchange(log->first, 0);
  }
}

void Attributes::report(bool details, Committed& committed) {
  work_through(until_asked_);
  work_through(until_end_);
  if (details) tell(Keeping::until_asked, committed.kept);
  committed.kept_from = until_asked_.from;
  if (first_change_ == kEndOfTime) return;
  Stretch& stretch = committed.stretch.emplace();
  stretch.first = std::exchange(first_change_, kEndOfTime);
  stretch.last = last_change_;
  for (Partial& partial : partials_) {
    const auto [during, after] = partial.take();
    stretch.during.push_back(during);
    stretch.after.push_back(after);
  }
}

std::vector<Change> Attributes::outcome() {
  std::vector<Change> all;
  for (const Keeping keeping : {Keeping::until_asked, Keeping::until_end}) {
    const Ticks dropped = log_of(keeping).dropped;
    std::vector<Change> changes;
    tell(keeping, changes);
    std::ranges::copy_if(changes, std::back_inserter(all),
                         [&](const Change& change) { return change.time <= dropped; });
  }
  return all;
}

std::vector<Change> Attributes::values_of(ActorIndex actor) const {
  std::vector<Change> values;
  for (std::uint32_t slot = 0; slot < columns_.size(); ++slot) {
    const std::vector<double>& column = columns_[slot].values;
    if (actor >= column.size() || identical(column[actor], kUnknown)) continue;
    values.push_back({{}, slot, 0, column[actor]});
  }
  return values;
}

void Attributes::forget_start_up() { until_asked_ = until_end_ = {}; }

void Attributes::restore(Ticks time, ActorIndex actor, const Change& value) {
  const double* number = std::get_if<double>(&value.value);
  protocols::check(number != nullptr && value.slot < columns_.size(),
                   "a checkpoint names what exists");
  if (keeps(value.slot)) return keep(start_up_at(time), actor, value.slot, *number);
  std::vector<double>& values = columns_[value.slot].values;
  if (actor >= values.size()) values.resize(actor + 1, kUnknown);
  values[actor] = *number;
}

void Attributes::report_terms_again() {
  if (!partials_.empty()) first_change_ = last_change_;
}

// Undoing the log gives the values of the decided instant, and doing it again gives the changes.
void Attributes::tell(Keeping keeping, std::vector<Change>& changes) {
  Log& log = log_of(keeping);
  work_through(log);
  const std::span undecided = std::span(log.entries).subspan(log.first);
  for (auto entry = undecided.rbegin(); entry != undecided.rend(); ++entry) {
    std::swap(columns_[entry->slot].values[entry->actor], entry->value);
  }
  const auto say = [&](Ticks time, std::uint32_t slot, ActorIndex actor, double value) {
    columns_[slot].values[actor] = columns_[slot].told[actor] = value;
    changes.push_back({time, slot, directory_.actors()[actor].number, value});
  };
  for (std::uint32_t slot = 0; slot < columns_.size() && log.dropped != kBeforeTime; ++slot) {
    const Column& column = columns_[slot];
    for (ActorIndex actor = 0; column.keeping == keeping && actor < column.values.size(); ++actor) {
      if (identical(column.values[actor], column.told[actor])) continue;
      say(log.dropped, slot, actor, column.values[actor]);
    }
  }
  for (const Log::Entry& entry : undecided) say(entry.time, entry.slot, entry.actor, entry.value);
  log.entries.clear();
  log.first = log.fresh = 0;
  log.dropped = kBeforeTime;
  log.from = kEndOfTime;
}

}  // namespace tactus::protocols
