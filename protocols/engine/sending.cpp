// The part of the engine that checks, numbers and routes what a call sends.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

void Engine::send(std::span<const Target> targets, PayloadView payload, Ticks delay,
                  std::int32_t priority) {
  if (delay < lookahead_ && !may_be_sooner(targets)) {
    return fail(fmt::format(
        "it sent with a delay of {}, which is less than its lookahead of {}. Send later, or lower "
        "the lookahead",
        resolution_.text(delay), resolution_.text(lookahead_)));
  }
  Item item;
  if (!stamp(item, payload, delay, priority)) return;
  for (const Target& target : targets) {
    item.receiver = target.receiver;
    item.input = target.input;
    effects_->tally.sent += target.receiver.number == kEveryInstance
                                ? directory_.start().kinds[target.receiver.kind].count
                                : 1;
    for (Rank rank = target.first_rank; rank < target.first_rank + target.ranks; ++rank) {
      if (rank != directory_.start().rank) {
        send_away(rank, item, payload.bytes);
        continue;
      }
      const auto [first, last] = directory_.actors_for(target.receiver);
      for (ActorIndex actor = first; actor < last; ++actor) send_here(item, actor, payload.bytes);
    }
  }
}

Ticket Engine::schedule(std::uint32_t input, PayloadView payload, Ticks delay,
                        std::int32_t priority) {
  Item item;
  if (!stamp(item, payload, delay, priority)) return {};
  item.input = input;
  ++effects_->tally.sent;
  return {send_here(item, actor_, payload.bytes), item.sequence};
}

bool Engine::cancel(Ticket ticket) {
  // The ticket's memory may hold another event by now.
  Event* event = ticket.event;
  if (event == nullptr || event->state != Event::State::waiting || event->actor != actor_ ||
      event->sequence != ticket.sequence || event->sender != directory_.actors()[actor_]) {
    return false;
  }
  if (record_ != nullptr) {
    EventQueue::hold(event);
    record_->held.push_back(event);
  }
  queue_.withdraw(event);
  --effects_->tally.sent;
  return true;
}

bool Engine::may_be_sooner(std::span<const Target> targets) const {
  return !targets.empty() && std::ranges::all_of(targets, [&](const Target& target) {
    return directory_.in_one_group(directory_.actors()[actor_], target.receiver);
  });
}

bool Engine::stamp(Item& item, PayloadView payload, Ticks delay, std::int32_t priority) {
  item.tag = add(tag_, delay);
  if (item.tag.time == kEndOfTime) {
    fail(
        fmt::format("it sent with a delay of {}, and the time overflows. Choose a coarser "
                    "[federation] resolution",
                    resolution_.text(delay)));
  } else if (payload.bytes.size() > kLargestPayload) {
    fail(fmt::format("it sent a value of {} bytes, and the limit is {}", payload.bytes.size(),
                     kLargestPayload));
  }
  if (halted()) return false;
  Sequence& next = progress_[actor_].sequence;
  item.sequence = std::exchange(next, Sequence{static_cast<std::uint64_t>(next) + 1});
  item.sender = directory_.actors()[actor_];
  item.priority = priority;
  item.type = payload.type;
  item.size = static_cast<std::uint32_t>(payload.bytes.size());
  return true;
}

void Engine::send_away(Rank rank, Item item, std::string_view payload) {
  if (record_ != nullptr) {
    item.certainty = Certainty::speculative;
    record_->sent_away.emplace_back(rank, item);
  }
  mail_.post(rank, item, payload);
  effects_->bytes += sizeof(Event) + payload.size();
  if (permit_.conditional) permit_.horizon = std::min(permit_.horizon, after(item.tag));
}

Event* Engine::send_here(const Item& item, ActorIndex actor, std::string_view payload) {
  Event* event = enqueue(item, actor, payload);
  if (record_ != nullptr) record_->sent_here.push_back(event);
  return event;
}

}  // namespace tactus::protocols
