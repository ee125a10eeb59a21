#include "protocols/hla/rti/timekeeper.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols::hla {
namespace {

// A preview that the federate does not reach is sent again, so a lease holds only so many.
constexpr std::size_t kMostPreviews = 2048;

bool may_wake_early(const Clock& clock) {
  return clock.request && clock.request->wakes_early() && clock.constrained();
}

// The least that it can yet send, unless it gets another message.
Tag own_bound(const Member& member) {
  const Clock& clock = member.clock;
  if (!clock.request) return clock.floor;
  return clock.bound_after(clock.request->target(member.first_queued()));
}

template <class T>
void drop_through(std::map<Stamp, T>& stamped, Ticks time) {
  while (!stamped.empty() && stamped.begin()->first.first <= time) stamped.erase(stamped.begin());
}

}  // namespace

// A federate that waits for its next message may be woken by one that is yet to be sent. That is
// never before the least bound, so this can only lower the GALT of the least bound's own holder.
Timekeeper::Bounds Timekeeper::bounds() const {
  Bounds found;
  for (const auto& [handle, member] : world_.members) {
    if (!member.clock.regulating()) continue;
    if (const Tag bound = own_bound(member); bound < found.least) found = {bound, &member};
  }
  for (const auto& [handle, member] : world_.members) {
    if (!member.clock.regulating() || &member == found.holder) continue;
    Tag bound = own_bound(member);
    if (may_wake_early(member.clock))
      bound = std::min(bound, std::max(found.least, member.clock.bound_after(found.least.time)));
    found.for_holder = std::min(found.for_holder, bound);
  }
  return found;
}

Tag Timekeeper::lits(const Member& member) const {
  return member.queue.empty() ? galt(member) : std::min(galt(member), {member.first_queued(), 0});
}

Ticks Timekeeper::earliest() const {
  std::optional<Ticks> managed;
  Ticks any = kEndOfTime;
  for (const auto& [handle, member] : world_.members) {
    const Clock& clock = member.clock;
    const Ticks next = clock.request ? clock.request->target(member.first_queued()) : clock.time;
    any = std::min(any, next);
    if (clock.regulation != Role::off || clock.constraint != Role::off)
      managed = std::min(managed.value_or(next), next);
  }
  return managed.value_or(any);
}

void Timekeeper::take(Member& member, const Act& call) {
  Clock& clock = member.clock;
  clock.apply(call);
  if (call.has(kLeased)) {
    check(member.leased && clock.request.has_value(), "only a lease lets a federate grant itself");
    const Ticks time = clock.request->target(member.first_queued());
    hand_over(member, time, false);
    return grant(member, time);
  }
  member.leased = false;
  member.hurried = call.has(kHurried);
  if (clock.request || clock.asynchronous || !clock.constrained()) release_held(member);
  if (call.verb != Verb::disable_constraint) return;
  for (auto& [time, messages] : std::exchange(member.queue, {})) {
    sort(messages);
    for (Act& message : messages) {
      member.kept -= weight(message);
      message.flags &= ~kReceivedOrdered;
      hand_over_unordered(member, std::move(message));
    }
  }
}

void Timekeeper::deliver(Member& to, Act&& message) {
  const Clock& clock = to.clock;
  if (clock.constrained() && message.has(kSentOrdered)) {
    message.flags |= kReceivedOrdered;
    const Ticks time = message.time;
    return deliver_at(to, std::move(message), time);
  }
  if (!clock.constrained() || clock.asynchronous || clock.request)
    return hand_over_unordered(to, std::move(message));
  around_.post.keep(to, message);
  to.held.push_back(std::move(message));
  recall(to);
}

void Timekeeper::deliver_at(Member& to, Act&& message, Ticks time) {
  around_.post.keep(to, message);
  to.queue[time].push_back(std::move(message));
}

void Timekeeper::retract(Member& sender, Stamp stamp) {
  for (auto& [handle, member] : world_.members) {
    const auto queued = member.queue.find(stamp.first);
    if (queued == member.queue.end()) continue;
    std::uint64_t& kept = member.kept;
    std::erase_if(queued->second, [&](const Act& message) {
      const bool meant = message.federate == sender.handle && message.number == stamp.second;
      if (meant) kept -= weight(message);
      return meant;
    });
    if (queued->second.empty()) member.queue.erase(queued);
  }
  for (const Handle federate : sender.exposed[stamp]) {
    if (Member* member = world_.find_member(federate)) {
      around_.post.send(*member, {.verb = Verb::retraction,
                                  .federate = sender.handle,
                                  .number = stamp.second,
                                  .time = stamp.first});
    }
  }
  sender.exposed.erase(stamp);
}

// A grant changes nobody's bound, since that counted on the granted time already. So one pass does.
void Timekeeper::settle() {
  bool may_lease = true;
  for (auto& [handle, member] : world_.members) {
    if (member.clock.regulation == Role::pending && !start_regulation(member)) may_lease = false;
  }
  const Bounds now = bounds();
  all_stand_at_save_ = save_at_.has_value();
  for (auto& [handle, member] : world_.members) {
    Clock& clock = member.clock;
    const Tag galt = now.galt_of(member);
    // Until nobody can send for its time, a deletion may be retracted or preceded by an update.
    drop_through(member.deleted, instant_before(now.least));
    if (clock.constraint == Role::pending && Tag{clock.time, 0} <= galt) {
      const Act enabled{.verb = Verb::constrained, .time = clock.time};
      clock.apply(enabled);
      around_.post.send(member, enabled);
    }
    if (save_at_ && clock.constrained()) {
      recall(member);
      if (stands_at_save(member, galt)) continue;
      all_stand_at_save_ = false;
    }
    if (clock.request) try_grant(member, galt, may_lease && !save_at_);
  }
}

// Where a federate with a lease has got to is known only once it has given the lease up.
bool Timekeeper::start_regulation(Member& member) {
  Tag passed{};
  bool known = true;
  for (auto& [handle, other] : world_.members) {
    if (&other == &member || !other.clock.constrained()) continue;
    passed = std::max(passed, {other.clock.time, other.clock.closed ? 1 : 0});
    known = known && !other.leased;
    recall(other);
  }
  if (!known) return false;
  Clock& clock = member.clock;
  // Doubles just below the difference may round up to the same sum.
  std::int64_t low = count(clock.time);
  if (passed.time > clock.lookahead)
    low = std::max(low, count(clock.type.difference(passed.time, clock.lookahead)));
  for (std::int64_t high = count(clock.type.last()); low < high;) {
    const std::int64_t middle = low + (high - low) / 2;
    if (Tag{clock.type.add(Ticks{middle}, clock.lookahead), 0} >= passed) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  const Act enabled{.verb = Verb::regulating, .time = Ticks{low}};
  if (enabled.time > clock.time && clock.constrained()) {
    if (enabled.time > least_at(galt(member))) return false;
    hand_over(member, instant_before({enabled.time, 0}));
  }
  clock.apply(enabled);
  around_.post.send(member, enabled);
  return true;
}

bool Timekeeper::stands_at_save(Member& member, Tag galt) {
  std::optional<Advance>& request = member.clock.request;
  if (!request) return false;
  const Ticks target = request->target(member.first_queued());
  if (target < *save_at_ || (target == *save_at_ && !request->closes())) return false;
  if (galt <= Tag{*save_at_, 0}) return false;
  if (target == *save_at_) request->time = target;  // Its messages will be gone from the queue.
  hand_over(member, *save_at_);
  return true;
}

void Timekeeper::try_grant(Member& member, Tag galt, bool may_lease) {
  const Advance request = *member.clock.request;
  const Ticks from = member.clock.time;
  Ticks time = request.target(member.first_queued());
  if (!member.clock.constrained()) galt = kNoBound;
  if (request.manner == Manner::flush) time = std::max(from, std::min(time, least_at(galt)));
  const bool safe = request.closes() ? Tag{time, 0} < galt : Tag{time, 0} <= galt;
  if ((!safe && request.manner != Manner::flush) || time > limit_) return;
  hand_over(member, request.manner == Manner::flush ? kEndOfTime : time);
  grant(member, time);
  around_.post.send(member, {.verb = Verb::grant, .time = time});
  if (member.hurried && may_lease) lease(member, request, from, galt);
}

void Timekeeper::grant(Member& member, Ticks time) {
  member.clock.apply({.verb = Verb::grant, .time = time});
  around_.witness.granted(member);
  drop_through(member.exposed, time);
}

// Only if it would serve a next request that is like the last.
void Timekeeper::lease(Member& member, Advance last, Ticks from, Tag galt) {
  const Clock& clock = member.clock;
  Ticks through = std::min(last_below(galt), limit_);
  last.time = clock.type.add(clock.time, clock.type.difference(last.time, from));
  if (last.manner == Manner::flush || last.target(member.first_queued()) > through) return;
  std::vector<Act> previews;
  for (auto& [time, messages] : member.queue) {
    if (time > through) break;
    if (previews.size() + messages.size() > kMostPreviews ||
        std::ranges::count(messages, kNoTime, &Act::time) > 0) {
      through = instant_before({time, 0});
      break;
    }
    sort(messages);
    previews.insert(previews.end(), messages.begin(), messages.end());
  }
  member.leased = true;
  member.recalled = false;
  around_.post.send(member, {.verb = Verb::lease, .number = previews.size(), .time = through});
  for (Act& preview : previews) around_.post.send(member, std::move(preview));
}

void Timekeeper::recall(Member& member) {
  if (member.leased && !std::exchange(member.recalled, true))
    around_.post.send(member, {.verb = Verb::recall});
}

void Timekeeper::release_held(Member& member) {
  for (Act& message : std::exchange(member.held, {})) {
    member.kept -= weight(message);
    hand_over_unordered(member, std::move(message));
  }
}

void Timekeeper::hand_over(Member& to, Ticks through, bool sends) {
  for (; !to.queue.empty() && to.first_queued() <= through; to.queue.erase(to.queue.begin())) {
    auto& [time, messages] = *to.queue.begin();
    sort(messages);
    for (Act& message : messages) {
      to.kept -= weight(message);
      around_.witness.delivered(to, message, time);
      to.ledger.count_in(message);
      if (through == kEndOfTime) expose(to, message);
      if (sends) around_.post.send(to, std::move(message));
    }
  }
}

void Timekeeper::hand_over_unordered(Member& to, Act message) {
  around_.witness.unrepeatable(to, "got a message in receive order");
  around_.witness.delivered(to, message, to.clock.time);
  to.ledger.count_in(message);
  expose(to, message);
  around_.post.send(to, std::move(message));
}

void Timekeeper::expose(const Member& to, const Act& message) {
  Member* sender = message.has(kSentOrdered) ? world_.find_member(message.federate) : nullptr;
  if (sender != nullptr && message.time > sender->clock.floor.time)
    sender->exposed[{message.time, message.number}].insert(to.handle);
}

// Messages of one time go by their senders' names, and then in the order of sending, which is that
// of their coming. So the order depends on neither the order of joining nor the wall clock.
void Timekeeper::sort(std::vector<Act>& messages) const {
  const auto& names = world_.federate_names;
  const auto precedes = [&](const Act& a, const Act& b) {
    return a.federate != b.federate && names[a.federate - 1] < names[b.federate - 1];
  };
  if (!std::ranges::is_sorted(messages, precedes)) std::ranges::stable_sort(messages, precedes);
}

}  // namespace tactus::protocols::hla
