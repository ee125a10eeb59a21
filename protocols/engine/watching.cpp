// The part of the engine that takes note of what calls set, and of the attributes that all have.
#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

void Engine::set(std::uint32_t slot, AttributeValue value) {
  if (halted()) return;
  if (const auto* number = std::get_if<double>(&value)) return note(slot, *number);
  check(!output_.keeps(slot), "an attribute that is declared a number is one");
  if (const auto* vector = std::get_if<std::vector<double>>(&value)) {
    effects_->bytes += vector->size() * sizeof(double);
  }
  effects_->changes.push_back(
      {tag_.time, slot, directory_.actors()[actor_].number, std::move(value)});
}

void Engine::note_change(std::uint32_t slot, double value) {
  effects_->changes.push_back({tag_.time, slot, directory_.actors()[actor_].number, value});
}

void Engine::record(std::uint32_t slot, PayloadView publication) {
  if (halted()) return;
  effects_->bytes += publication.bytes.size();
  effects_->publications.push_back({tag_.time,
                                    slot,
                                    directory_.actors()[actor_].number,
                                    {publication.type, std::string(publication.bytes)}});
}

void Engine::set_built_ins() {
  const Id self = directory_.actors()[actor_];
  const Progress& progress = progress_[actor_];
  for (const Watch& watch : built_ins_) {
    if (watch.kind != self.kind) continue;
    if (watch.source == Watch::Source::local_clock) {
      note(watch.slot, resolution_.seconds(tag_.time));
    } else if (progress.position == effects_->tally.delivered ||
               std::ranges::any_of(inputs_,
                                   [&](const Event* event) { return event->sender != self; })) {
      note(watch.slot, static_cast<double>(progress.received));
    }
  }
}

std::vector<Change> Engine::preview() const {
  constexpr std::size_t kMostCalls = 128;
  std::vector<const Record*> records = history_.open_records();
  std::erase_if(records, [](const Record* record) { return record->effects.changes.empty(); });
  const auto end = records.begin() + std::min(records.size(), kMostCalls);
  std::ranges::partial_sort(records, end, {}, &Record::tag);
  std::vector<Change> changes;
  for (auto record = records.begin(); record != end; ++record) {
    std::ranges::copy((*record)->effects.changes, std::back_inserter(changes));
  }
  return changes;
}

}  // namespace tactus::protocols
