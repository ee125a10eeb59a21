#include "protocols/engine/event_queue.hpp"

#include "protocols/check.hpp"

namespace tactus::protocols {

void EventQueue::withdraw(Event* event) {
  event->state = Event::State::withdrawn;
  if (!event->queued) return;
  // Time-outs that are set far ahead and then cancelled might never come to the top.
  constexpr std::size_t kWorthSweeping = 1024;
  ++withdrawn_;
  if (withdrawn_ < kWorthSweeping || withdrawn_ < pending_.size() / 2) return;
  pending_.filter([this](Event* each) {
    if (each->state != Event::State::withdrawn) return true;
    drop(each);
    return false;
  });
}

void EventQueue::drop_withdrawn_from_top() {
  while (withdrawn_ > 0 && pending_.top()->object->state == Event::State::withdrawn) {
    Event* event = pending_.top()->object;
    pending_.pop();
    drop(event);
  }
}

void EventQueue::make_retractable(Event* event) {
  event->retractable = true;
  check(retractable_.emplace(name_of(*event), event).second,
        "a send is retracted before its sequence number is used again");
}

Event* EventQueue::find_retracted(const Item& retraction, ActorIndex actor) {
  const auto found = retractable_.find(Name{retraction.sender.kind, retraction.sender.number,
                                            retraction.sequence, actor, retraction.input});
  check(found != retractable_.end(), "an anti-message finds its event");
  Event* event = found->second;
  event->retractable = false;
  retractable_.erase(found);
  return event;
}

void EventQueue::strip(Event* event) {
  if (event->retractable) retractable_.erase(name_of(*event));
  event->retractable = false;
  if (event->bytes.capacity() > kLargestKept) std::string().swap(event->bytes);
}

}  // namespace tactus::protocols
