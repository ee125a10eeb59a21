// The fields of checkpoints and recaps.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {

static void put(Booking::Builder to, const plain::Promises::Booking& from) {
  put(to.initWith(), from.with);
  to.setTime(count(from.time));
}
static plain::Promises::Booking get(Booking::Reader from) {
  return {get(from.getWith()), plain::Ticks{from.getTime()}};
}

static void put(Promises::Builder to, const plain::Promises& from) {
  to.setLookahead(count(from.lookahead));
  to.setOldBound(count(from.old_bound));
  to.setQuietUntil(count(from.quiet_until));
  to.setConditional(count(from.conditional));
  put_all(to.initBookings(from.bookings.size()), from.bookings);
  put(to.initBookingSince(), from.booking_since);
}
static plain::Promises get(Promises::Reader from) {
  return {plain::Ticks{from.getLookahead()},  plain::Ticks{from.getOldBound()},
          plain::Ticks{from.getQuietUntil()}, plain::Ticks{from.getConditional()},
          get_all(from.getBookings()),        get(from.getBookingSince())};
}

static void put(SavedActor::Builder to, const plain::SavedActor& from) {
  put(to.initId(), from.id);
  to.setSequence(static_cast<std::uint64_t>(from.progress.sequence));
  to.setPosition(from.progress.position);
  to.setReceived(from.progress.received);
  to.setHalted(from.progress.halted);
  if (from.progress.promises) put(to.initPromises(), *from.progress.promises);
  to.setState(blob(from.state));
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
}
static plain::SavedActor get(SavedActor::Reader from) {
  return {
      get(from.getId()),
      {plain::Sequence{from.getSequence()}, from.getPosition(), from.getReceived(),
       from.getHalted(),
       from.hasPromises() ? std::make_shared<plain::Promises>(get(from.getPromises())) : nullptr},
      get(from.getState()),
      get_all(from.getAttributes())};
}

void put(Checkpoint::Builder to, const plain::Checkpoint& from) {
  to.setDeclined(from.declined);
  put(to.initThrough(), from.through);
  put(to.initSubtotal(), plain::Subtotal{from.last_ran, from.tally});
  to.setCalls(from.calls);
  put(to.initWake(), from.wish.wake);
  to.setListening(from.wish.listening);
  put(to.initListensUntil(), from.wish.listens_until);
  put_all(to.initActors(from.actors.size()), from.actors);
  put_all(to.initPending(from.pending.size()), from.pending);
}
plain::Checkpoint get(Checkpoint::Reader from) {
  const plain::Subtotal subtotal = get(from.getSubtotal());
  return {from.getDeclined(),
          get(from.getThrough()),
          subtotal.time,
          subtotal.tally,
          from.getCalls(),
          {get(from.getWake()), from.getListening(), get(from.getListensUntil())},
          get_all(from.getActors()),
          get_all(from.getPending())};
}

void put(Recap::Builder to, const plain::Recap& from) {
  if (from.checkpoint) put(to.initCheckpoint(), *from.checkpoint);
  put_all(to.initBatches(from.batches.size()), from.batches);
  put(to.initHorizon(), from.horizon);
  to.setDecided(count(from.decided));
  to.setLast(from.last);
  put_all(to.initSuspects(from.suspects.size()), from.suspects);
}
plain::Recap get(Recap::Reader from) {
  return {from.hasCheckpoint() ? std::optional(get(from.getCheckpoint())) : std::nullopt,
          get_all(from.getBatches()),
          get(from.getHorizon()),
          plain::Ticks{from.getDecided()},
          from.getLast(),
          get_all(from.getSuspects())};
}

}  // namespace tactus::schema
