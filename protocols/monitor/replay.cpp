#include "protocols/monitor/replay.hpp"

#include <algorithm>
#include <iterator>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

// That of a change which only says that something ran.
constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

}  // namespace

void Replay::note_slots(const Bound& bound) {
  bound.for_each_slot(bound.root(), [this](const Binding& binding) {
    reads_.resize(std::max<std::size_t>(reads_.size(), binding.slot + 1));
    reads_[binding.slot] = true;
  });
}

void Replay::add(const Committed& committed, Ticks passed) {
  std::vector<Change> changes;
  std::ranges::copy_if(committed.changes, std::back_inserter(changes),
                       [this](const Change& change) { return reads(change.slot); });
  queue(std::move(changes));
  add_kept(committed.kept, passed);
  if (!every_instant_) return;
  std::vector<Change> instants;
  instants.reserve(committed.instants.size());
  for (const Ticks time : committed.instants) instants.push_back({time, kNoSlot, 0, {}});
  queue(std::move(instants));
}

void Replay::add_kept(const std::vector<Change>& kept, Ticks passed) {
  std::vector<Change> later;
  for (const Change& change : kept) {
    if (!reads(change.slot)) continue;
    if (change.time <= std::max(passed, visited_)) {
      evaluator_.amend(change.slot, change.instance, change.value);
    } else {
      later.push_back(change);
    }
  }
  queue(std::move(later));
}

void Replay::queue(std::vector<Change> changes) {
  check(changes.empty() ||
            (changes.front().time > visited_ && std::ranges::is_sorted(changes, {}, &Change::time)),
        "an instant is decided only when all of it has been reported");
  pending_.add(std::move(changes));
}

void Replay::visit(Ticks time) {
  evaluator_.open(time);
  visited_ = time;
  pending_.take(time, [this](const Change& change) {
    evaluator_.set(change.slot, change.instance, change.value);
  });
  evaluator_.close();
}

}  // namespace tactus::protocols
