// The fields of requests, grants, parcels and farewells. A list that is mostly empty is left null,
// and is asked for only if it is there: both are far quicker.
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
          get_enum<plain::PayloadType>(from.getType(), PayloadType::COMPLEX),
          get_enum<plain::Certainty>(from.getCertainty(), Certainty::RETRACTION)};
}

void put(Batch::Builder to, const plain::Batch& from) {
  to.setPeer(from.peer);
  put(to.initLeast(), from.least);
  put_all(to.initItems(from.items.size()), from.items);
  to.setPayloads(blob(from.payloads));
  if (!from.calls.empty()) put_all(to.initCalls(from.calls.size()), from.calls);
}
plain::Batch get(Batch::Reader from) {
  return {from.getPeer(), get(from.getLeast()), get_all(from.getItems()), get(from.getPayloads()),
          from.hasCalls() ? get_all(from.getCalls()) : std::vector<plain::Tag>()};
}

static void put(Receipt::Builder to, const plain::Receipt& from) {
  to.setFrom(from.from);
  to.setBatches(from.batches);
}
static plain::Receipt get(Receipt::Reader from) { return {from.getFrom(), from.getBatches()}; }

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

static void put(Request::Committed::Builder to, const plain::Committed& from) {
  if (!from.changes.empty()) put_all(to.initChanges(from.changes.size()), from.changes);
  if (!from.instants.empty()) put_all(to.initInstants(from.instants.size()), from.instants);
  if (!from.deliveries.empty()) put_all(to.initDeliveries(from.deliveries.size()), from.deliveries);
  if (from.fault) put(to.initFault(), *from.fault);
  to.setLastRan(count(from.last_ran));
  to.setLastSpun(count(from.last_spun));
  to.setResigned(from.resigned);
  if (!from.publications.empty())
    put_all(to.initPublications(from.publications.size()), from.publications);
  if (!from.kept.empty()) put_all(to.initKept(from.kept.size()), from.kept);
  to.setKeptFrom(count(from.kept_from));
  if (from.stretch) put(to.initStretch(), *from.stretch);
  put_tag(to.getThrough(), from.through);
}
static plain::Committed get(Request::Committed::Reader from) {
  plain::Committed committed;
  if (from.hasChanges()) committed.changes = get_all(from.getChanges());
  if (from.hasInstants()) {
    for (const auto time : from.getInstants()) committed.instants.push_back(plain::Ticks{time});
  }
  if (from.hasDeliveries()) committed.deliveries = get_all(from.getDeliveries());
  if (from.hasFault()) committed.fault = get(from.getFault());
  committed.last_ran = plain::Ticks{from.getLastRan()};
  committed.last_spun = plain::Ticks{from.getLastSpun()};
  committed.resigned = from.getResigned();
  if (from.hasPublications()) committed.publications = get_all(from.getPublications());
  if (from.hasKept()) committed.kept = get_all(from.getKept());
  committed.kept_from = plain::Ticks{from.getKeptFrom()};
  if (from.hasStretch()) committed.stretch = get(from.getStretch());
  committed.through = get_tag(from.getThrough());
  return committed;
}

static void put(Appointment::Builder to, const plain::Appointment& from) {
  to.setWith(from.with);
  put(to.initTag(), from.tag);
}
static plain::Appointment get(Appointment::Reader from) {
  return {from.getWith(), get(from.getTag())};
}

static void put(Request::Outlook::Builder to, const plain::Outlook& from) {
  put_tag(to.getNext(), from.next);
  put_tag(to.getListensUntil(), from.listens_until);
  to.setLookahead(count(from.lookahead));
  put_tag(to.getQuietUntil(), from.quiet_until);
  put_tag(to.getConditional(), from.conditional);
  to.setByAppointment(from.by_appointment);
  if (!from.appointments.empty())
    put_all(to.initAppointments(from.appointments.size()), from.appointments);
}
static plain::Outlook get(Request::Outlook::Reader from) {
  return {
      get_tag(from.getNext()),
      get_tag(from.getListensUntil()),
      plain::Ticks{from.getLookahead()},
      get_tag(from.getQuietUntil()),
      get_tag(from.getConditional()),
      from.getByAppointment(),
      from.hasAppointments() ? get_all(from.getAppointments()) : std::vector<plain::Appointment>()};
}

static void put(Forecast::Builder to, const plain::Forecast& from) {
  to.setSteps(from.steps);
  to.setCoverage(from.coverage);
  to.setPoisson(from.poisson);
}
static plain::Forecast get(Forecast::Reader from) {
  return {from.getSteps(), from.getCoverage(), from.getPoisson()};
}

static void put(Request::Effort::Builder to, const plain::Effort& from) {
  to.setCommitted(from.committed);
  to.setUndone(from.undone);
  to.setBusy(from.busy);
  to.setPaused(from.paused);
  to.setQueued(from.queued);
}
static plain::Effort get(Request::Effort::Reader from) {
  return {from.getCommitted(), from.getUndone(), from.getBusy(), from.getPaused(),
          from.getQueued()};
}

void put(Request::Builder to, const plain::Request& from) {
  to.setGrantsSeen(from.grants_seen);
  put(to.getOutlook(), from.outlook);
  put_tag(to.getLatest(), from.latest);
  put_tag(to.getUncommitted(), from.uncommitted);
  put_tag(to.getWithheld(), from.withheld);
  to.setNeedsDecided(count(from.needs_decided));
  to.setStance(static_cast<Stance>(from.stance));
  to.setSaturated(from.saturated);
  if (from.forecast) put(to.initForecast(), *from.forecast);
  if (!from.receipts.empty()) put_all(to.initReceipts(from.receipts.size()), from.receipts);
  if (!from.batches.empty()) put_all(to.initBatches(from.batches.size()), from.batches);
  put(to.getCommitted(), from.committed);
  put(to.getEffort(), from.effort);
  to.setFirstAction(count(from.first_action));
  if (!from.preview.empty()) put_all(to.initPreview(from.preview.size()), from.preview);
}
plain::Request get(Request::Reader from) {
  return {from.getGrantsSeen(),
          get(from.getOutlook()),
          get_tag(from.getLatest()),
          get_tag(from.getUncommitted()),
          get_tag(from.getWithheld()),
          plain::Ticks{from.getNeedsDecided()},
          get_enum<plain::Stance>(from.getStance(), Stance::WAITING),
          from.getSaturated(),
          from.hasForecast() ? std::optional(get(from.getForecast())) : std::nullopt,
          get_all(from.getReceipts()),
          get_all(from.getBatches()),
          get(from.getCommitted()),
          get(from.getEffort()),
          plain::Ticks{from.getFirstAction()},
          from.hasPreview() ? get_all(from.getPreview()) : std::vector<plain::Change>()};
}

static void put(Grant::Permit::Builder to, const plain::Permit& from) {
  put_tag(to.getHorizon(), from.horizon);
  put_tag(to.getLimit(), from.limit);
  put_tag(to.getCeiling(), from.ceiling);
  to.setConditional(from.conditional);
  to.setRiskFree(from.risk_free);
  to.setSurvey(from.survey);
  to.setRestraint(static_cast<Restraint>(from.restraint));
  to.setFloor(count(from.floor));
  to.setScale(from.scale);
}
static plain::Permit get(Grant::Permit::Reader from) {
  return {get_tag(from.getHorizon()),
          get_tag(from.getLimit()),
          get_tag(from.getCeiling()),
          from.getConditional(),
          from.getRiskFree(),
          from.getSurvey(),
          get_enum<plain::Restraint>(from.getRestraint(), Restraint::ZETA),
          plain::Ticks{from.getFloor()},
          from.getScale()};
}

void put(Grant::Builder to, const plain::Grant& from) {
  to.setPermitted(from.permit.has_value());
  if (from.permit) put(to.getPermit(), *from.permit);
  to.setDecided(count(from.decided));
  if (!from.batches.empty()) put_all(to.initBatches(from.batches.size()), from.batches);
  if (!from.departed.empty()) put_all(to.initDeparted(from.departed.size()), from.departed);
  to.setDetails(from.details);
  to.setSave(from.save);
}
plain::Grant get(Grant::Reader from) {
  return {from.getPermitted() ? std::optional(get(from.getPermit())) : std::nullopt,
          plain::Ticks{from.getDecided()},
          get_all(from.getBatches()),
          from.hasDeparted() ? get_all(from.getDeparted()) : std::vector<plain::Rank>(),
          from.getDetails(),
          from.getSave()};
}

void put(Parcel::Builder to, const plain::Parcel& from) {
  to.setFrom(from.from);
  to.setKey(from.key);
  put(to.initBatch(), from.batch);
  put(to.initPromise(), from.promise);
}
plain::Parcel get(Parcel::Reader from) {
  return {from.getFrom(), from.getKey(), get(from.getBatch()), get(from.getPromise())};
}

void put(Subtotal::Builder to, const plain::Subtotal& from) {
  to.setTime(count(from.time));
  to.setDelivered(from.tally.delivered);
  to.setSent(from.tally.sent);
  to.setDigest(from.tally.digest);
}
plain::Subtotal get(Subtotal::Reader from) {
  return {plain::Ticks{from.getTime()}, {from.getDelivered(), from.getSent(), from.getDigest()}};
}

static void put(Toll::Builder to, const plain::Toll& from) {
  to.setRolledBack(from.rolled_back);
  to.setNullMessages(from.null_messages);
  to.setAntiMessages(from.anti_messages);
  to.setSavedStates(from.saved_states);
  to.setCoasted(from.coasted);
}
static plain::Toll get(Toll::Reader from) {
  return {from.getRolledBack(), from.getNullMessages(), from.getAntiMessages(),
          from.getSavedStates(), from.getCoasted()};
}

void put(Farewell::Builder to, const plain::Farewell& from) {
  put_all(to.initSubtotals(from.subtotals.size()), from.subtotals);
  put(to.initToll(), from.toll);
  to.setImplicit(from.implicit);
  put_all(to.initTopics(from.topics.size()), from.topics);
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
  to.setPeakResident(from.peak_resident);
  to.setLastAction(count(from.last_action));
  put_all(to.initKept(from.kept.size()), from.kept);
  to.setLatest(count(from.latest));
}
plain::Farewell get(Farewell::Reader from) {
  return {get_all(from.getSubtotals()),
          get(from.getToll()),
          from.getImplicit(),
          get_all(from.getTopics()),
          get_all(from.getAttributes()),
          from.getPeakResident(),
          plain::Ticks{from.getLastAction()},
          get_all(from.getKept()),
          plain::Ticks{from.getLatest()}};
}

}  // namespace tactus::schema
