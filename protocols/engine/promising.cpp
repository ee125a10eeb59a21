// The part of the engine that takes its actors' promises, and sums them up for the process.
#include <algorithm>
#include <map>

#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

// A saved call may share the old promises.
Promises& Engine::own_promises() {
  auto& promises = progress_[actor_].promises;
  if (promises.use_count() != 1) {
    promises = promises ? std::make_shared<Promises>(*promises) : std::make_shared<Promises>();
  }
  anyone_promises_ = true;
  return *promises;
}

void Engine::set_lookahead(Ticks lookahead) { own_promises().set_lookahead(tag_.time, lookahead); }

void Engine::promise(Ticks time, bool conditional) {
  Ticks& until = conditional ? own_promises().conditional : own_promises().quiet_until;
  until = std::max(until, time);
}

void Engine::appoint(const Target& with, Ticks time) {
  auto mistake =
      own_promises().book(tag_, with, directory_.name_of(with.receiver), time, resolution_);
  if (mistake) fail(std::move(*mistake));
}

Outlook Engine::outlook() {
  Outlook outlook;
  outlook.next = next_tag();
  // A rollback could take a promise back, and an entity that is yet to be created has made none.
  if (!history_.empty() || !suspects_.empty()) return outlook;
  outlook.listens_until = wish_.listening ? wish_.listens_until : kStartUp;
  if (!anyone_promises_ || directory_.can_create()) return outlook;
  if (std::ranges::any_of(progress_, [](const Progress& each) { return !each.promises; })) {
    return outlook;
  }

  outlook.lookahead = kEndOfTime;
  outlook.quiet_until = kNever;
  outlook.by_appointment = true;
  bool conditional = false;
  for (const Progress& progress : progress_) {
    const Promises& promises = *progress.promises;
    outlook.lookahead = std::min(outlook.lookahead, promises.lookahead);
    outlook.quiet_until = std::min(outlook.quiet_until, Tag{promises.unconditional(), 0});
    outlook.by_appointment = outlook.by_appointment && !promises.bookings.empty();
    conditional = conditional || promises.conditional != Ticks{0};
  }
  if (outlook.by_appointment) outlook.appointments = appointments();
  // Within a group, an event can reach an actor sooner than any promise says.
  if (conditional && !directory_.has_groups()) outlook.conditional = first_send_if_left_alone();
  return outlook;
}

std::vector<Appointment> Engine::appointments() const {
  std::map<Rank, Ticks> first;
  for (const Progress& progress : progress_) {
    for (const auto& [with, time] : progress.promises->bookings) {
      for (Rank rank = with.first_rank; rank < with.first_rank + with.ranks; ++rank) {
        Ticks& least = first.try_emplace(rank, time).first->second;
        least = std::min(least, time);
      }
    }
  }
  std::vector<Appointment> all;
  all.reserve(first.size());
  for (const auto& [rank, time] : first) all.push_back({rank, {time, 0}});
  return all;
}

// The first send to another actor comes from a call that is already due, and only such a send or a
// pending event from another can void a conditional promise.
Tag Engine::first_send_if_left_alone() {
  Tag first = kNever;
  const auto note_call = [&](ActorIndex actor, Tag tag, bool alone) {
    const Promises& promises = *progress_[actor].promises;
    const Ticks promised =
        std::max(promises.unconditional(), alone ? promises.conditional : Ticks{0});
    // Earlier calls, which the conditional promise hides, may cut the lookahead before this one.
    const bool voids = !alone && promises.conditional != Ticks{0};
    const Ticks delay =
        std::max(voids ? Ticks{0} : promises.lookahead, directory_.least_lookahead());
    first = std::min(first, std::max(add(tag, delay), Tag{promised, 0}));
  };
  if (wish_.wake != kNever) note_call(0, wish_.wake, true);
  const auto note_event = [&](const Event& event) {
    if (event.tag >= first) return;
    note_call(event.actor, event.tag, event.sender == directory_.actors()[event.actor]);
  };
  const auto* top = queue_.top();
  if (top == nullptr) return first;
  const Event& earliest = *top->object;
  note_event(earliest);
  // A program's backlog can be long, and nothing behind another's event leads to an earlier send.
  if (progress_.size() == 1 && earliest.sender != directory_.actors()[0]) return first;
  queue_.for_each_waiting(note_event);
  return first;
}

}  // namespace tactus::protocols
