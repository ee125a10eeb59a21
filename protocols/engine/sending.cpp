// The part of the engine that checks, numbers and routes what a call sends.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/engine/engine.hpp"
#include "protocols/messages/holding.hpp"

namespace tactus::protocols {

void Engine::send(std::span<const Target> targets, PayloadView payload, std::optional<Ticks> delay,
                  std::int32_t priority) {
  Item item;
  if (!stamp(item, payload, priority)) return;
  // The rules hold whether or not anybody subscribes.
  if (targets.empty()) time_copy(item, nullptr, delay);
  for (const Target& target : targets) {
    if (!time_copy(item, &target, delay)) return;
    if (coasts()) continue;
    const bool arrives = target.channel == 0 || cross_channel(item, target);
    if (halted()) return;
    item.receiver = target.receiver;
    item.input = target.input;
    effects_->tally.sent += target.receiver.number == kEveryInstance
                                ? directory_.start().kinds[target.receiver.kind].count
                                : 1;
    if (!arrives) continue;
    for (Rank rank = target.first_rank; rank < target.first_rank + target.ranks; ++rank) {
      if (rank != directory_.start().rank) {
        send_away(rank, item, payload.bytes);
        continue;
      }
      const auto [first, last] = actors_for(target.receiver);
      for (ActorIndex actor = first; actor < last; ++actor) send_here(item, actor, payload.bytes);
    }
  }
  if (const std::uint64_t most = most_held(optimism_.memory_limit);
      !coasts() && !halted() && mail_.unsent_bytes() > most) {
    fail(
        fmt::format("it sent more than {:.0f} MB of events at one tag, which must all be held at "
                    "once. Spread them over time, or raise its memory_limit",
                    most / 1e6));
  }
}

Ticket Engine::schedule(std::uint32_t input, PayloadView payload, Ticks delay,
                        std::int32_t priority) {
  Item item;
  if (!stamp(item, payload, priority) || !set_tag(item, delay)) return {};
  if (coasts()) return {replay_timer(), item.sequence};
  item.input = input;
  ++effects_->tally.sent;
  Event* event = send_here(item, actor_, payload.bytes);
  if (record_ != nullptr) record_->timers.push_back(event);
  return {event, item.sequence};
}

bool Engine::cancel(Ticket ticket) {
  if (coasts()) return replay_timer() != nullptr;
  const bool cancelled = cancel_now(ticket);
  if (record_ != nullptr) record_->timers.push_back(cancelled ? record_->held.back() : nullptr);
  return cancelled;
}

bool Engine::cancel_now(Ticket ticket) {
  // The ticket's memory may hold another event by now.
  Event* event = ticket.event;
  if (event != nullptr && actor_ < restored_.size() && ticket.sequence < restored_[actor_]) {
    const auto found = restored_timers_.find({actor_, ticket.sequence});
    event = found != restored_timers_.end() ? found->second : nullptr;
  }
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

bool Engine::time_copy(Item& item, const Target* target, std::optional<Ticks> delay) {
  const Promises* promises = progress_[actor_].promises.get();
  Ticks least = target != nullptr ? target->lookahead.value_or(lookahead_) : lookahead_;
  if (promises != nullptr) least = std::max(least, promises->least_delay(tag_.time));
  if (!set_tag(item, delay.value_or(least))) return false;
  const bool sooner = delay && *delay < least;
  if (!sooner && promises == nullptr) return true;
  if (target != nullptr && directory_.in_one_group(item.sender, target->receiver)) return true;

  if (sooner) {
    fail(fmt::format(
        "it sent with a delay of {}, which is less than its lookahead of {}. Send later, or lower "
        "the lookahead",
        resolution_.text(*delay), resolution_.text(least)));
  } else if (target != nullptr) {
    auto breach = promises->breach(target->receiver, item.tag.time, resolution_);
    if (breach) fail(std::move(*breach));
  }
  return !halted();
}

// A copy's fate follows from who sent it, which send it was and who gets it. So there is no stream
// to roll back, and the model's own numbers are untouched.
bool Engine::cross_channel(Item& item, const Target& target) {
  const Channel& channel = directory_.start().channels.at(target.channel - 1);
  const auto mix = [&](std::uint64_t key, Id id) {
    const Kind& kind = directory_.start().kinds[id.kind];
    return stream_key(key, kind.federate, kind.entity_type, id.number);
  };
  const std::uint64_t send =
      stream_key(mix(seed_, item.sender), {}, {}, static_cast<std::uint64_t>(item.sequence));
  const std::uint64_t key = mix(send, target.receiver);
  if (static_cast<double>(key >> 11) * 0x1p-53 < channel.loss) return false;

  const auto choices = static_cast<std::uint64_t>(count(channel.jitter)) + 1;
  const Ticks jitter{
      static_cast<std::int64_t>((__uint128_t{stream_key(key, {}, {}, 0)} * choices) >> 64)};
  const Ticks extra = add(channel.delay, jitter);
  return extra == Ticks{0} || set_tag(item, add(distance(tag_.time, item.tag.time), extra));
}

bool Engine::set_tag(Item& item, Ticks delay) {
  item.tag = add(tag_, delay);
  if (item.tag.time != kEndOfTime) return true;
  fail(
      fmt::format("it sent with a delay of {}, and the time overflows. Choose a coarser "
                  "[federation] resolution",
                  resolution_.text(delay)));
  return false;
}

Sequence Engine::next_sequence() {
  Sequence& next = progress_[actor_].sequence;
  return std::exchange(next, Sequence{static_cast<std::uint64_t>(next) + 1});
}

std::uint64_t Engine::number_for_child() {
  const Id creator = directory_.actors()[actor_];
  const Kind& kind = directory_.start().kinds[creator.kind];
  const auto sequence = static_cast<std::uint64_t>(next_sequence());
  return kCreated | stream_key(~sequence, kind.federate, kind.entity_type, creator.number) >> 2;
}

bool Engine::stamp(Item& item, PayloadView payload, std::int32_t priority) {
  if (payload.bytes.size() > kLargestPayload) {
    fail(fmt::format("it sent a value of {} bytes, and the limit is {}", payload.bytes.size(),
                     kLargestPayload));
  }
  if (halted()) return false;
  item.sequence = next_sequence();
  item.sender = directory_.actors()[actor_];
  item.priority = priority;
  item.type = payload.type;
  item.size = static_cast<std::uint32_t>(payload.bytes.size());
  return true;
}

void Engine::send_away(Rank rank, Item item, std::string_view payload) {
  effects_->bytes += sizeof(Event) + payload.size();
  const bool stands = !suspects_.empty() && suspects_.vindicate(actor_, tag_, rank, item, payload);
  if (record_ != nullptr) {
    const bool waits = !stands && withholds(tag_);
    if (!waits) item.certainty = Certainty::speculative;
    record_->sent_away.push_back({rank, item, record_->payloads.size()});
    if (waits || optimism_.lazy_cancellation) record_->payloads.append(payload);
    if (waits) return withhold(item.tag);
  }
  if (!stands) mail_.post(rank, item, payload, tag_);
  if (permit_.conditional) permit_.horizon = std::min(permit_.horizon, after(item.tag));
}

Event* Engine::send_here(const Item& item, ActorIndex actor, std::string_view payload) {
  Event* event = enqueue(item, actor, payload);
  if (record_ != nullptr) record_->sent_here.push_back(event);
  return event;
}

}  // namespace tactus::protocols
