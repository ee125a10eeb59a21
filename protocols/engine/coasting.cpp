// The part of the engine that lets states be saved only now and then. A rollback restores the last
// one saved, and coasts forward: it runs the calls since then again, and drops what they do.
#include <algorithm>

#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

constexpr const char* kStrayed =
    "it did something else when this call was run again from a saved state. What is saved must "
    "hold "
    "all that its calls depend on";

// The engine's own part of the state is in every record, so only the model's lags behind.
void Engine::rewind(Record& earliest_undone) {
  const ActorIndex actor = earliest_undone.actor;
  checkpoints_.count_rollback();
  replayed_ = nullptr;
  if (earliest_undone.depth == 0) {
    coasting_.erase(actor);
    return store_->restore(actor, earliest_undone.snapshot);
  }
  Record* checkpoint = earliest_undone.earlier;
  while (checkpoint->depth > 0) checkpoint = checkpoint->earlier;
  // Restoring uses a snapshot up, and the calls that follow this one may yet be undone too.
  store_->restore(actor, checkpoint->snapshot);
  checkpoint->snapshot = store_->save(actor);
  ++toll_.saved_states;
  coasting_[actor] = checkpoint;
}

bool Engine::find_replay() {
  // The calls that a model does not see are its last.
  while (!coasting_.empty() && !coasting_.begin()->second->seen) coasting_.erase(coasting_.begin());
  if (coasting_.empty()) return false;
  replayed_ = coasting_.begin()->second;
  actor_ = replayed_->actor;
  tag_ = replayed_->tag;
  return true;
}

void Engine::begin_replay() {
  ++toll_.coasted;
  timers_ = 0;
  present_ = std::exchange(progress_[actor_], replayed_->progress);
  present_wish_ = std::exchange(wish_, {});
  inputs_.assign(replayed_->held.begin() + replayed_->first_input, replayed_->held.end());
  void_conditional_promise();
}

Event* Engine::replay_timer() {
  const std::size_t index = timers_++;
  return index < replayed_->timers.size() ? replayed_->timers[index] : nullptr;
}

void Engine::finish_replay() {
  const Record& record = *std::exchange(replayed_, nullptr);
  const Progress& then = record.later != nullptr ? record.later->progress : present_;
  const Progress& now = progress_[actor_];
  if (now.sequence != then.sequence || now.halted != then.halted ||
      timers_ != record.timers.size()) {
    const std::string cause = final_effects_.fault ? final_effects_.fault->message : kStrayed;
    output_.fail({tag_, directory_.actors()[actor_], cause});
  }
  progress_[actor_] = std::exchange(present_, {});
  wish_ = present_wish_;
  final_effects_.clear();
  if (record.later != nullptr) {
    coasting_[actor_] = record.later;
  } else {
    coasting_.erase(actor_);
  }
}

// Forgets a committed record, and those of its actor before it.
void Engine::forget_through(Record* record) {
  Record* first = record;
  while (first->earlier != nullptr) first = first->earlier;
  for (const Record* end = record->later; first != end;) {
    for (Event* event : first->held) queue_.release(event);
    if (rewinder_) {
      rewinder_->hold(first->tag.time, first->actor, first->snapshot);
    } else if (first->depth == 0) {
      store_->discard(first->actor, first->snapshot);
    }
    history_.forget(std::exchange(first, first->later));
  }
}

// An actor with no open record keeps its committed ones only to spare its next call a save.
void Engine::forget_tail(ActorIndex actor) {
  Record* last = history_.latest(actor);
  if (last != nullptr && last->state == Record::State::committed && !coasting_.contains(actor)) {
    forget_through(last);
  }
}

}  // namespace tactus::protocols
