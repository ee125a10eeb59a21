// Owns the events of one process, and yields the pending ones in the order of their tags.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <tuple>

#include "protocols/engine/event.hpp"
#include "protocols/engine/pool.hpp"
#include "protocols/engine/tag_wheel.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// An event lives while it is queued or some call holds it. A withdrawn one is only flagged, and is
// dropped when it comes to the top.
class EventQueue {
 public:
  Event* add(const Item& item, ActorIndex actor, std::string_view payload) {
    Event* event = pool_.take();
    event->tag = item.tag;
    event->sender = item.sender;
    event->sequence = item.sequence;
    event->priority = item.priority;
    event->input = item.input;
    event->actor = actor;
    event->type = item.type;
    event->bytes.assign(payload);
    restore(event);
    return event;
  }

  std::size_t size() const { return pending_.size() - withdrawn_; }

  // The least waiting event, or null.
  const Tagged<Event>* top() {
    if (withdrawn_ > 0) drop_withdrawn_from_top();
    return pending_.top();
  }

  // Takes what `top` returned out of the queue, and holds it.
  Event* take_top() {
    Event* event = pending_.top()->object;
    pending_.pop();
    event->queued = false;
    hold(event);
    return event;
  }

  template <class Visit>
  void for_each_waiting(Visit visit) const {
    pending_.for_each([&](const Event* event) {
      if (event->state == Event::State::waiting) visit(*event);
    });
  }

  static void hold(Event* event) { ++event->holders; }
  void release(Event* event) {
    if (--event->holders == 0 && !event->queued) free(event);
  }

  // Makes an event wait again, after its delivery or its cancelling has been undone.
  void restore(Event* event) {
    if (event->queued) {
      if (event->state == Event::State::withdrawn) --withdrawn_;
    } else {
      pending_.push(Tagged<Event>::of(event->tag, event->actor, event));
    }
    event->queued = true;
    event->state = Event::State::waiting;
  }

  void withdraw(Event* event);

  // Lets an anti-message find the event for as long as it lives.
  void make_retractable(Event* event);
  // The event that `retraction` takes back, which no later one can find.
  Event* find_retracted(const Item& retraction, ActorIndex actor);

 private:
  using Name = std::tuple<std::uint32_t, std::uint64_t, Sequence, ActorIndex, std::uint32_t>;

  static Name name_of(const Event& event) {
    return {event.sender.kind, event.sender.number, event.sequence, event.actor, event.input};
  }

  void drop_withdrawn_from_top();
  // For a withdrawn event that has left the queue.
  void drop(Event* event) {
    --withdrawn_;
    event->queued = false;
    if (event->holders == 0) free(event);
  }

  void free(Event* event) {
    if (event->retractable || event->bytes.capacity() > kLargestKept) strip(event);
    event->state = Event::State::withdrawn;
    pool_.give_back(event);
  }
  void strip(Event* event);

  static constexpr std::size_t kLargestKept = 256;

  Pool<Event> pool_;
  TagWheel<Event> pending_;
  std::size_t withdrawn_ = 0;  // Of those that are pending.
  absl::flat_hash_map<Name, Event*> retractable_;
};

}  // namespace tactus::protocols
