// The fields of requests, grants and farewells.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {

static void put(Item::Builder to, const plain::Item& from) {
  to.setTime(count(from.tag.time));
  to.setMicrostep(from.tag.microstep);
  to.setPriority(from.priority);
  to.setSenderKind(from.sender.kind);
  to.setSenderNumber(from.sender.number);
  to.setReceiverKind(from.receiver.kind);
  to.setReceiverNumber(from.receiver.number);
  to.setSequence(static_cast<std::uint64_t>(from.sequence));
  to.setInput(from.input);
  to.setSize(from.size);
  to.setType(static_cast<PayloadType>(from.type));
  to.setCertainty(static_cast<Certainty>(from.certainty));
}
static plain::Item get(Item::Reader from) {
  return {{plain::Ticks{from.getTime()}, from.getMicrostep()},
          {from.getSenderKind(), from.getSenderNumber()},
          plain::Sequence{from.getSequence()},
          {from.getReceiverKind(), from.getReceiverNumber()},
          from.getInput(),
          from.getPriority(),
          from.getSize(),
          get_enum<plain::PayloadType>(from.getType(), PayloadType::JSON),
          get_enum<plain::Certainty>(from.getCertainty(), Certainty::RETRACTION)};
}

static void put(Batch::Builder to, const plain::Batch& from) {
  to.setPeer(from.peer);
  put(to.initLeast(), from.least);
  put_all(to.initItems(from.items.size()), from.items);
  to.setPayloads(blob(from.payloads));
}
static plain::Batch get(Batch::Reader from) {
  return {from.getPeer(), get(from.getLeast()), get_all(from.getItems()), get(from.getPayloads())};
}

static void put(Receipt::Builder to, const plain::Receipt& from) {
  to.setFrom(from.from);
  to.setBatches(from.batches);
}
static plain::Receipt get(Receipt::Reader from) { return {from.getFrom(), from.getBatches()}; }

static void put(Change::Builder to, const plain::Change& from) {
  to.setTime(count(from.time));
  to.setSlot(from.slot);
  to.setInstance(from.instance);
  if (const auto* number = std::get_if<double>(&from.value)) {
    to.setNumber(*number);
  } else if (const auto* vector = std::get_if<std::vector<double>>(&from.value)) {
    to.setVector(kj::arrayPtr(vector->data(), vector->size()));
  } else {
    to.setUnknown();
  }
}
static plain::Change get(Change::Reader from) {
  plain::Change change{plain::Ticks{from.getTime()}, from.getSlot(), from.getInstance(), {}};
  if (from.isNumber()) {
    change.value = from.getNumber();
  } else if (from.isVector()) {
    auto& vector = change.value.emplace<std::vector<double>>();
    for (const double element : from.getVector()) vector.push_back(element);
  } else if (!from.isUnknown()) {
    throw wire::Malformed("an attribute has a value of no known type");
  }
  return change;
}

static void put(Fault::Builder to, const plain::Fault& from) {
  put(to.initTag(), from.tag);
  put(to.initWho(), from.who);
  to.setMessage(text(from.message));
  to.setRunaway(from.runaway);
}
static plain::Fault get(Fault::Reader from) {
  return {get(from.getTag()), get(from.getWho()), get(from.getMessage()), from.getRunaway()};
}

static void put(Delivery::Builder to, const plain::Delivery& from) {
  put(to.initCall(), from.call);
  put(to.initReceiver(), from.receiver);
  to.setPosition(from.position);
  put(to.initTag(), from.tag);
  put(to.initSender(), from.sender);
  to.setInput(text(from.input));
  to.setPayloadHash(from.payload_hash);
  put(to.initPayloadStart(), from.payload_start);
}
static plain::Delivery get(Delivery::Reader from) {
  return {get(from.getCall()),   get(from.getReceiver()),    from.getPosition(),
          get(from.getTag()),    get(from.getSender()),      get(from.getInput()),
          from.getPayloadHash(), get(from.getPayloadStart())};
}

static void put(Committed::Builder to, const plain::Committed& from) {
  put_all(to.initChanges(from.changes.size()), from.changes);
  auto instants = to.initInstants(from.instants.size());
  for (unsigned index = 0; index < instants.size(); ++index) {
    instants.set(index, count(from.instants[index]));
  }
  put_all(to.initDeliveries(from.deliveries.size()), from.deliveries);
  if (from.fault) put(to.initFault(), *from.fault);
  to.setLastRan(count(from.last_ran));
  to.setLastSpun(count(from.last_spun));
  to.setResigned(from.resigned);
}
static plain::Committed get(Committed::Reader from) {
  plain::Committed committed;
  committed.changes = get_all(from.getChanges());
  for (const auto time : from.getInstants()) committed.instants.push_back(plain::Ticks{time});
  committed.deliveries = get_all(from.getDeliveries());
  if (from.hasFault()) committed.fault = get(from.getFault());
  committed.last_ran = plain::Ticks{from.getLastRan()};
  committed.last_spun = plain::Ticks{from.getLastSpun()};
  committed.resigned = from.getResigned();
  return committed;
}

void put(Request::Builder to, const plain::Request& from) {
  to.setGrantsSeen(from.grants_seen);
  put(to.initNext(), from.next);
  put(to.initUncommitted(), from.uncommitted);
  to.setNeedsDecided(count(from.needs_decided));
  to.setListening(from.listening);
  to.setWaiting(from.waiting);
  to.setSaturated(from.saturated);
  put_all(to.initReceipts(from.receipts.size()), from.receipts);
  put_all(to.initBatches(from.batches.size()), from.batches);
  put(to.initCommitted(), from.committed);
}
plain::Request get(Request::Reader from) {
  return {from.getGrantsSeen(),       get(from.getNext()),
          get(from.getUncommitted()), plain::Ticks{from.getNeedsDecided()},
          from.getListening(),        from.getWaiting(),
          from.getSaturated(),        get_all(from.getReceipts()),
          get_all(from.getBatches()), get(from.getCommitted())};
}

void put(Grant::Builder to, const plain::Grant& from) {
  if (from.permit) {
    auto permit = to.initPermit();
    put(permit.initHorizon(), from.permit->horizon);
    put(permit.initLimit(), from.permit->limit);
    permit.setConditional(from.permit->conditional);
  }
  to.setDecided(count(from.decided));
  put_all(to.initBatches(from.batches.size()), from.batches);
}
plain::Grant get(Grant::Reader from) {
  plain::Grant grant{{}, plain::Ticks{from.getDecided()}, get_all(from.getBatches())};
  if (from.hasPermit()) {
    const auto permit = from.getPermit();
    grant.permit = {get(permit.getHorizon()), get(permit.getLimit()), permit.getConditional()};
  }
  return grant;
}

static void put(Subtotal::Builder to, const plain::Subtotal& from) {
  to.setTime(count(from.time));
  to.setDelivered(from.tally.delivered);
  to.setSent(from.tally.sent);
  to.setDigest(from.tally.digest);
}
static plain::Subtotal get(Subtotal::Reader from) {
  return {plain::Ticks{from.getTime()}, {from.getDelivered(), from.getSent(), from.getDigest()}};
}

void put(Farewell::Builder to, const plain::Farewell& from) {
  put_all(to.initSubtotals(from.subtotals.size()), from.subtotals);
  to.setRolledBack(from.rolled_back);
  to.setImplicit(from.implicit);
  put_all(to.initTopics(from.topics.size()), from.topics);
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
}
plain::Farewell get(Farewell::Reader from) {
  return {get_all(from.getSubtotals()), from.getRolledBack(), from.getImplicit(),
          get_all(from.getTopics()), get_all(from.getAttributes())};
}

}  // namespace tactus::schema
