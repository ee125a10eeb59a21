#include "protocols/engine/output.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

template <class T>
std::size_t move_to(std::vector<T>& from, std::vector<T>& to) {
  std::ranges::move(from, std::back_inserter(to));
  return from.size() * sizeof(T);
}

}  // namespace

Output::Output(const Directory& directory)
    : attributes_(directory),
      report_instants_(directory.start().report_instants),
      spin_(directory.start().max_microsteps / 2) {
  if (!directory.start().catches_up) look_ahead(directory.start(), directory.start().time);
}

void Output::look_ahead(const Start& start, Ticks from) {
  most_backlog_ = start.backlog;
  if (start.forecast_step != Ticks{0})
    forecaster_.emplace(from, start.forecast_step, start.forecast_events);
}

void Output::finish_catching_up(const Start& start) {
  look_ahead(start, std::max(start.time, committed_.last_ran));
  attributes_.report_terms_again();
}

void Output::save(Checkpoint& checkpoint) {
  checkpoint.through = committed_.through;
  checkpoint.last_ran = committed_.last_ran;
  checkpoint.tally = tally_;
  checkpoint.calls = calls_;
  for (ActorIndex actor = 0; actor < checkpoint.actors.size(); ++actor) {
    checkpoint.actors[actor].attributes = attributes_.values_of(actor);
  }
}

void Output::restore(const Checkpoint& checkpoint) {
  committed_ = {};
  committed_.through = checkpoint.through;
  committed_.last_ran = checkpoint.last_ran;
  tally_ = checkpoint.tally;
  calls_ = checkpoint.calls;
  entries_ = {{{checkpoint.last_ran, tally_}, bytes_}};
  unsent_bytes_ = first_ = 0;
  attributes_.forget_start_up();
  for (ActorIndex actor = 0; actor < checkpoint.actors.size(); ++actor) {
    for (const Change& value : checkpoint.actors[actor].attributes) {
      attributes_.restore(checkpoint.last_ran, actor, value);
    }
  }
}

void Output::commit(Tag tag, ActorIndex actor, Effects& effects) {
  committed_.through = std::max(committed_.through, tag);
  if (effects.ran) {
    if (tag.time != committed_.last_ran) {
      check(tag.time > committed_.last_ran, "calls commit in the order of their times");
      committed_.last_ran = tag.time;
      entries_.emplace_back().subtotal.time = tag.time;
      bytes_ += kBytesPerInstant;
      if (report_instants_) committed_.instants.push_back(tag.time);
    }
    if (forecaster_ && !is_start_up(tag)) {
      forecaster_->count(tag.time, std::max<std::uint64_t>(effects.tally.delivered, 1));
    }
    tally_ += effects.tally;
    ++calls_;
    bytes_ += effects.bytes;
    // Calls that ran ahead of a fault commit with it, and must not hide the instant of a runaway.
    if (tag.microstep >= spin_ && tag <= failed_at_) committed_.last_spun = tag.time;
    if (!effects.changes.empty() || !effects.publications.empty() || !effects.deliveries.empty() ||
        !effects.actions.empty() || effects.fault || effects.resigned) {
      commit_rare(tag, actor, effects);
    }
    for (const auto& [slot, value] : effects.settings) attributes_.keep(tag, actor, slot, value);
    entries_.back().subtotal.tally = tally_;
    entries_.back().bytes = bytes_;
  }
  effects.clear();
}

void Output::commit_rare(Tag tag, ActorIndex actor, Effects& effects) {
  if (effects.fault) fail(std::move(*effects.fault));
  for (const Change& change : effects.changes) attributes_.check(tag, actor, change);
  for (const Publication& each : effects.publications) unsent_bytes_ += each.value.bytes.size();
  const std::size_t bytes = move_to(effects.changes, committed_.changes) +
                            move_to(effects.publications, committed_.publications) +
                            move_to(effects.deliveries, committed_.deliveries);
  unsent_bytes_ += bytes;
  bytes_ += bytes;
  committed_.resigned = committed_.resigned || effects.resigned;
  std::ranges::move(effects.actions, std::back_inserter(actions_));
}

void Output::fail(Fault fault) {
  if (committed_.fault && !fault.precedes(*committed_.fault)) return;
  failed_at_ = std::min(failed_at_, fault.tag);
  committed_.fault = std::move(fault);
}

std::vector<Action> Output::take_due_actions() {
  std::vector<Action> due;
  for (; has_due_actions(); actions_.pop_front()) due.push_back(std::move(actions_.front()));
  std::ranges::stable_sort(due, {},
                           [](const Action& each) { return std::pair(each.tag, each.who); });
  return due;
}

void Output::decided(Ticks time) {
  decided_ = std::max(decided_, time);
  attributes_.decided(time);
  const auto later =
      std::partition_point(entries_.begin() + first_, entries_.end(),
                           [&](const Entry& entry) { return entry.subtotal.time <= time; });
  first_ = std::max<std::size_t>(later - entries_.begin(), first_ + 1) - 1;
  if (first_ < entries_.size() / 2) return;
  entries_.erase(entries_.begin(), entries_.begin() + first_);
  first_ = 0;
}

Ticks Output::middle_of_backlog() const {
  const auto middle = std::partition_point(
      entries_.begin() + first_, entries_.end(),
      [&](const Entry& entry) { return bytes_ - entry.bytes > most_backlog_ / 2; });
  return middle->subtotal.time;
}

Committed Output::take() {
  attributes_.report(details_, committed_);
  owes_details_ = false;
  if (auto breach = attributes_.take_breach()) fail(std::move(*breach));
  Committed next;
  next.last_ran = committed_.last_ran;
  next.last_spun = committed_.last_spun;
  next.resigned = committed_.resigned;
  next.through = committed_.through;
  unsent_bytes_ = 0;
  return std::exchange(committed_, std::move(next));
}

std::vector<Subtotal> Output::subtotals() const {
  std::vector<Subtotal> all;
  all.reserve(entries_.size() - first_);
  for (std::size_t index = first_; index < entries_.size(); ++index) {
    all.push_back(entries_[index].subtotal);
  }
  return all;
}

}  // namespace tactus::protocols
