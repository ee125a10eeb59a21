// The part of the engine that writes a checkpoint, and that takes the place of a lost process.
#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/engine/engine.hpp"
#include "protocols/messages/batches.hpp"

namespace tactus::protocols {

// A new process would not repeat the side effects from before a checkpoint, though its start-up may
// well have wiped them out.
Checkpoint Engine::checkpoint(Archive* archive) {
  owes_checkpoint_ = false;
  check(history_.oldest() == nullptr && coasting_.empty(), "a checkpoint is of a committed state");
  Checkpoint checkpoint;
  for (ActorIndex actor = 0; actor < progress_.size(); ++actor) {
    auto state = archive != nullptr && !has_had_actions_ ? archive->write(actor) : std::nullopt;
    if (!state) {
      checkpoint = {};
      checkpoint.declined = true;
      return checkpoint;
    }
    checkpoint.actors.push_back(
        {directory_.actors()[actor], progress_[actor], std::move(*state), {}});
  }
  checkpoint.wish = wish_;
  output_.save(checkpoint);
  queue_.for_each_waiting([&](const Event& event) {
    append(checkpoint.pending, directory_.start().rank,
           {event.tag, event.sender, event.sequence, directory_.actors()[event.actor], event.input,
            event.priority, static_cast<std::uint32_t>(event.bytes.size()), event.type},
           event.bytes);
  });
  return checkpoint;
}

void Engine::on_recap(Recap recap, Archive* archive) {
  check(directory_.start().catches_up && grants_seen_ == 0, "recaps come before grants");
  if (recap.checkpoint) {
    check(awaits_recap_ && archive != nullptr, "a checkpoint comes first, to one that can read it");
    restore(*recap.checkpoint, *archive);
  }
  awaits_recap_ = false;
  told_.reset();
  for (const Batch& batch : recap.batches) take_items(batch);
  permit_.horizon = std::max(permit_.horizon, recap.horizon);
  reached(recap.decided);
  if (!recap.last) return;
  catching_up_ = false;
  adopt_suspects(recap.suspects);
  output_.finish_catching_up(directory_.start());
}

// All that start-up has done is replaced.
void Engine::restore(const Checkpoint& checkpoint, Archive& archive) {
  while (queue_.top() != nullptr) queue_.release(queue_.take_top());
  Request unsent;
  mail_.hand_over(unsent);
  for (const SavedActor& saved : checkpoint.actors) {
    check(saved.id.kind < directory_.start().kinds.size(), "a checkpoint names what exists");
    const auto [actor, end] = actors_for(saved.id);
    check(actor == restored_.size() && end == actor + 1, "a checkpoint has this process's actors");
    progress_[actor] = saved.progress;
    restored_.push_back(saved.progress.sequence);
    anyone_promises_ = anyone_promises_ || saved.progress.promises != nullptr;
    archive.read(actor, saved.state);
  }
  wish_ = checkpoint.wish;
  latest_ = last_call_ = checkpoint.through;
  output_.restore(checkpoint);
  for (const Batch& batch : checkpoint.pending) take_items(batch);
  queue_.for_each_waiting([this](const Event& event) {
    if (event.sender != directory_.actors()[event.actor]) return;
    restored_timers_[{event.actor, event.sequence}] = const_cast<Event*>(&event);
  });
}

void Engine::adopt_suspects(const std::vector<Batch>& batches) {
  struct Copy {
    const Batch* batch;
    std::size_t index;
    std::string_view payload;
  };
  std::vector<Copy> copies;
  for (const Batch& batch : batches) {
    check(batch.calls.size() == batch.items.size(), "a suspect names its call");
    for_each_item(batch, [&](std::size_t index, std::string_view payload) {
      copies.push_back({&batch, index, payload});
    });
  }
  std::ranges::stable_sort(copies, std::greater{},
                           [](const Copy& copy) { return copy.batch->items[copy.index].sequence; });
  for (const auto& [batch, index, payload] : copies) {
    const Item& item = batch->items[index];
    suspects_.add(actors_for(item.sender).first, batch->calls[index], batch->peer, item, payload);
  }
}

}  // namespace tactus::protocols
