// The part of the engine that takes in arrivals, undoes the calls that they prove wrong, and
// commits those that nothing can reach any more. Each actor rolls back alone.
#include "protocols/check.hpp"
#include "protocols/engine/engine.hpp"
#include "protocols/messages/batches.hpp"

namespace tactus::protocols {

void Engine::receive(Rank from, const Batch& batch) {
  mail_.count_arrival(from);
  take_items(batch);
}

void Engine::take_items(const Batch& batch) {
  for_each_item(batch, [&](std::size_t index, std::string_view payload) {
    const Item& item = batch.items[index];
    check(item.tag >= permit_.horizon, "nothing arrives below a granted horizon");
    check(is_possible(item.tag) && item.input < directory_.start().inputs.size() &&
              item.sender.kind < directory_.start().kinds.size(),
          "an item names what exists");
    const auto [first, last] = actors_for(item.receiver);
    for (ActorIndex actor = first; actor < last; ++actor) {
      if (item.certainty == Certainty::retraction) {
        retract(queue_.find_retracted(item, actor));
        continue;
      }
      Event* event = enqueue(item, actor, payload);
      if (item.certainty == Certainty::speculative) queue_.make_retractable(event);
    }
  });
}

std::pair<ActorIndex, ActorIndex> Engine::actors_for(Id receiver) {
  const auto range = directory_.actors_for(receiver);
  if (range.second > progress_.size()) {
    progress_.resize(directory_.actors().size());
    history_.resize(progress_.size());
  }
  return range;
}

// A call gets all the events of its tag, so one that arrives at a tag that has run is a straggler.
Event* Engine::enqueue(const Item& item, ActorIndex actor, std::string_view payload) {
  roll_back(actor, item.tag);
  return queue_.add(item, actor, payload);
}

void Engine::retract(Event* event) {
  if (!event->queued) roll_back(event->actor, event->tag);
  queue_.withdraw(event);
}

void Engine::roll_back(ActorIndex actor, Tag tag) {
  while (Record* record = history_.latest_from(actor, tag)) {
    history_.mark_undone(record);
    undo(*record);
    // A model need only go back to before the earliest of the calls.
    if (history_.latest_from(actor, tag) == nullptr) {
      rewind(*record);
    } else if (record->depth == 0) {
      store_->discard(actor, record->snapshot);
    }
  }
}

// Retracting a send may undo the calls of other actors. Those are all later than this one, so the
// cascade never comes back to a call that is running or being undone.
void Engine::undo(Record& record) {
  toll_.rolled_back += std::max<std::uint64_t>(record.effects.tally.delivered, record.effects.ran);
  ++undone_;
  straggled_ = true;
  progress_[record.actor] = record.progress;
  wish_ = record.wish;
  for (Event* event : record.held) {
    queue_.restore(event);
    queue_.release(event);
  }
  for (Event* event : record.sent_here) retract(event);
  if (record.withheld != kNever) stop_withholding(record);
  for (std::size_t index = record.sent_away.size(); index-- > 0;) {
    const Record::Copy& copy = record.sent_away[index];
    if (copy.item.certainty != Certainty::speculative) continue;
    if (optimism_.lazy_cancellation) {
      suspects_.add(record.actor, record.tag, copy.rank, copy.item, record.payload_of(copy));
    } else {
      mail_.retract(copy.rank, copy.item);
    }
  }
}

// Below the horizon nothing comes from outside, and below the next tag nothing comes from inside.
void Engine::collect_fossils() {
  Record* oldest = history_.oldest();
  if (suspects_.empty() && (oldest == nullptr || oldest->tag >= permit_.horizon)) return;
  const Tag next = next_tag();
  const Tag bound = std::min(permit_.horizon, next);
  for (; oldest != nullptr && oldest->tag < bound; oldest = history_.oldest()) commit(*oldest);
  if (!suspects_.empty()) suspects_.condemn_before(resigned() ? kNever : next);
}

void Engine::commit(Record& record) {
  if (record.withheld != kNever) release(record, Certainty::final);
  if (rewinder_) record.effects.bytes += record.snapshot.bytes;
  output_.commit(record.tag, record.actor, record.effects);
  history_.mark_committed();
  const bool needed = record.later != nullptr ? record.later->depth > 0
                                              : record.depth + 1 < checkpoints_.interval() ||
                                                    coasting_.contains(record.actor);
  if (!needed) forget_through(&record);
}

void Engine::go_back_to(Ticks stop) {
  if (!rewinder_) return;
  reached(stop);
  for (ActorIndex actor = 0; actor < progress_.size(); ++actor)
    roll_back(actor, after_instant(stop));
  rewinder_->rewind();
  latest_ = std::min(latest_, Tag{stop, 0});
}

// Calls below the horizon need no memory, so running out of it cannot deadlock.
bool Engine::may_speculate() {
  if (history_.out_of_memory() && history_.keeps_committed()) {
    for (ActorIndex actor = 0; actor < progress_.size(); ++actor) forget_tail(actor);
  }
  return !history_.full() && (!permit_.risk_free || next_tag() < least_withheld());
}

}  // namespace tactus::protocols
