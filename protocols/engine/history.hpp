// The calls that have run and may yet be undone, by actor and in the order of their tags.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/engine/output.hpp"
#include "protocols/engine/pool.hpp"
#include "protocols/engine/tag_heap.hpp"

namespace tactus::protocols {

// All that it takes to undo or to commit one call.
struct Record {
  Tag tag;
  ActorIndex actor = 0;
  bool undone = false;
  Record* earlier = nullptr;  // Of the same actor.
  Record* later = nullptr;
  std::size_t bytes = 0;

  // From before the call.
  Snapshot snapshot;
  Progress progress;
  Wish wish;

  std::vector<Event*> held;  // Its inputs, and the events that it cancelled.
  std::vector<Event*> sent_here;
  std::vector<std::pair<Rank, Item>> sent_away;
  // Under a risk-free permit, those sends wait here until the call commits.
  Tag withheld = kNever;  // The least of their tags.
  std::string withheld_payloads;
  Effects effects;
};

class History {
 public:
  explicit History(std::size_t actors) : latest_(actors) {}

  void resize(std::size_t actors) { latest_.resize(actors); }

  // Starts an actor's latest record. `weigh` it when the call is over.
  Record* open(ActorIndex actor, Tag tag) {
    Record* record = pool_.take();
    record->tag = tag;
    record->actor = actor;
    record->undone = false;
    record->withheld = kNever;
    record->later = nullptr;
    record->earlier = std::exchange(latest_[actor], record);
    if (record->earlier != nullptr) record->earlier->later = record;
    by_tag_.push(Tagged<Record>::of(tag, actor, record));
    return record;
  }

  void weigh(Record* record) {
    record->bytes = kBytesPerCall + record->snapshot.bytes + record->effects.bytes;
    bytes_ += record->bytes;
  }

  // The actor's latest record, if that is at or after `tag`.
  Record* latest_from(ActorIndex actor, Tag tag) const {
    if (by_tag_.empty()) return nullptr;
    Record* record = latest_[actor];
    return record != nullptr && record->tag >= tag ? record : nullptr;
  }

  // Forgets an actor's latest record. It stays readable until the next `oldest`, and its weight
  // stays until time has passed it, which reins in a process that rolls back much.
  void mark_undone(Record* record) {
    record->undone = true;
    latest_[record->actor] = record->earlier;
    if (record->earlier != nullptr) record->earlier->later = nullptr;
  }

  // The record with the least tag, or null.
  Record* oldest() {
    while (!by_tag_.empty() && by_tag_.top().object->undone) pop();
    return by_tag_.empty() ? nullptr : by_tag_.top().object;
  }

  // Forgets what `oldest` returned.
  void mark_committed(Record* record) {
    (record->later != nullptr ? record->later->earlier : latest_[record->actor]) = nullptr;
    pop();
  }

  Tag least_withheld() const {
    Tag least = kNever;
    for (const auto& entry : by_tag_.entries()) {
      if (!entry.object->undone) least = std::min(least, entry.object->withheld);
    }
    return least;
  }

  bool empty() const { return by_tag_.empty(); }
  bool full() const { return bytes_ >= kMostBytes; }

 private:
  // A call counts for more than it takes, so that small ones cannot run very far ahead.
  static constexpr std::size_t kBytesPerCall = 4096;
  static constexpr std::size_t kMostBytes = std::size_t{16} << 20;

  void pop() {
    Record* record = by_tag_.top().object;
    by_tag_.pop();
    bytes_ -= record->bytes;
    record->held.clear();
    record->sent_here.clear();
    record->sent_away.clear();
    std::string().swap(record->withheld_payloads);
    record->progress.promises.reset();
    record->effects.clear();
    pool_.give_back(record);
  }

  Pool<Record> pool_;
  TagHeap<Record> by_tag_;
  std::vector<Record*> latest_;  // By actor.
  std::size_t bytes_ = 0;
};

}  // namespace tactus::protocols
