// The calls that have run and may yet be undone, by actor and in the order of their tags.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/engine/output.hpp"
#include "protocols/engine/pool.hpp"
#include "protocols/engine/tag_line.hpp"

namespace tactus::protocols {

// All that it takes to undo a call, to commit it, or to run it again.
struct Record {
  enum class State : std::uint8_t { open, undone, committed };

  // A copy of a send to another process. Its item is speculative once it has been let out.
  struct Copy {
    Rank rank;
    Item item;
    std::size_t offset;  // In `payloads`.
  };

  Tag tag;
  ActorIndex actor = 0;
  State state = State::open;
  bool seen = true;           // By the model.
  std::uint32_t depth = 0;    // The actor's calls since the last with a snapshot; 0 for that one.
  Record* earlier = nullptr;  // Of the same actor.
  Record* later = nullptr;
  std::size_t bytes = 0;
  std::size_t sent_bytes = 0;

  // From before the call.
  Snapshot snapshot;
  Progress progress;
  Wish wish;

  std::vector<Event*> held;  // The events that it cancelled, and from `first_input` on its inputs.
  std::size_t first_input = 0;
  std::vector<Event*> timers;  // What each `schedule` and `cancel` came to: an event, or null.
  std::vector<Event*> sent_here;
  std::vector<Copy> sent_away;
  std::string payloads;   // Of the copies that are withheld, or may be cancelled lazily.
  Tag withheld = kNever;  // The least tag of those that are withheld.
  Effects effects;

  std::string_view payload_of(const Copy& copy) const {
    return std::string_view(payloads).substr(copy.offset, copy.item.size);
  }
};

// A committed record stays in its actor's chain for as long as a later call, present or to come,
// has no snapshot of its own and would coast forward over it.
class History {
 public:
  struct Load {
    std::size_t bytes = 0;
    std::size_t records = 0;
  };

  // `most_sent` bounds the bytes that uncommitted calls make others hold.
  History(std::size_t actors, std::size_t most_sent) : latest_(actors), most_sent_(most_sent) {}

  void resize(std::size_t actors) { latest_.resize(actors); }

  // Starts an actor's latest record. `weigh` it when the call is over.
  Record* open(ActorIndex actor, Tag tag) {
    Record* record = pool_.take();
    record->tag = tag;
    record->actor = actor;
    record->state = Record::State::open;
    record->seen = true;
    record->withheld = kNever;
    record->later = nullptr;
    record->earlier = std::exchange(latest_[actor], record);
    if (record->earlier != nullptr) record->earlier->later = record;
    by_tag_.push(Tagged<Record>::of(tag, actor, record));
    return record;
  }

  void weigh(Record* record) {
    record->sent_bytes = record->effects.bytes;
    record->bytes = sizeof(Record) + record->snapshot.bytes + record->sent_bytes;
    for (const Event* event : record->held) record->bytes += sizeof(Event) + event->bytes.size();
    sent_bytes_ += record->sent_bytes;
    load_.bytes += record->bytes;
    ++load_.records;
  }

  Record* latest(ActorIndex actor) const { return latest_[actor]; }
  // The same, if it is at or after `tag`.
  Record* latest_from(ActorIndex actor, Tag tag) const {
    if (by_tag_.empty()) return nullptr;
    Record* record = latest_[actor];
    return record != nullptr && record->tag >= tag ? record : nullptr;
  }

  // Forgets an actor's latest record. It stays readable until the next `oldest`, and its weight
  // stays until time has passed it, which reins in a process that rolls back much.
  void mark_undone(Record* record) {
    record->state = Record::State::undone;
    latest_[record->actor] = record->earlier;
    if (record->earlier != nullptr) record->earlier->later = nullptr;
  }

  // The open record with the least tag, or null.
  Record* oldest() {
    while (!by_tag_.empty() && by_tag_.top().object->state == Record::State::undone) {
      recycle(pop());
    }
    return by_tag_.empty() ? nullptr : by_tag_.top().object;
  }

  // In no order.
  std::vector<const Record*> open_records() const {
    std::vector<const Record*> all;
    by_tag_.for_each([&](const Record* record) {
      if (record->state == Record::State::open) all.push_back(record);
    });
    return all;
  }

  // For what `oldest` returned.
  void mark_committed() {
    pop()->state = Record::State::committed;
    ++committed_;
  }

  // For a committed record that is its actor's earliest.
  void forget(Record* record) {
    (record->later != nullptr ? record->later->earlier : latest_[record->actor]) = nullptr;
    --committed_;
    recycle(record);
  }

  // Whether no call can be undone.
  bool empty() const { return by_tag_.empty(); }
  bool keeps_committed() const { return committed_ > 0; }

  Load load() const { return load_; }
  void allow(std::size_t bytes) { allowance_ = bytes; }
  bool out_of_memory() const { return load_.bytes >= allowance_; }
  bool full() const {
    return out_of_memory() || by_tag_.size() >= kMostCalls || sent_bytes_ >= most_sent_;
  }

 private:
  // However small they are: deeper speculation gains nothing, and takes long to undo.
  static constexpr std::size_t kMostCalls = 4096;

  Record* pop() {
    Record* record = by_tag_.top().object;
    by_tag_.pop();
    sent_bytes_ -= record->sent_bytes;
    return record;
  }

  void recycle(Record* record) {
    load_.bytes -= record->bytes;
    --load_.records;
    record->held.clear();
    record->timers.clear();
    record->sent_here.clear();
    record->sent_away.clear();
    if (!record->payloads.empty()) std::string().swap(record->payloads);
    record->progress.promises.reset();
    record->effects.clear();
    pool_.give_back(record);
  }

  Pool<Record> pool_;
  TagLine<Record> by_tag_;
  std::vector<Record*> latest_;  // By actor.
  std::size_t committed_ = 0;
  Load load_;
  std::size_t allowance_ = std::size_t{16} << 20;
  std::size_t sent_bytes_ = 0;
  std::size_t most_sent_;
};

}  // namespace tactus::protocols
