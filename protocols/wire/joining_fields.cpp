// The fields of the messages in protocols/messages/joining.hpp.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {

void put(Hello::Builder to, const plain::Hello& from) {
  to.setVersion(from.version);
  put_all(to.initNames(from.names.size()), from.names);
  to.setLauncher(from.launcher);
  to.setFederation(text(from.federation));
  to.setToken(text(from.token));
  to.setHla(from.hla);
  to.setObserver(from.observer);
  to.setWantsLane(from.wants_lane);
}
plain::Hello get(Hello::Reader from) {
  return {from.getVersion(),         get_all(from.getNames()), from.getLauncher(),
          get(from.getFederation()), get(from.getToken()),     from.getHla(),
          from.getObserver(),        from.getWantsLane()};
}

static void put(Parameter::Builder to, const plain::Parameter& from) {
  to.setName(text(from.name));
  put(to.initValue(), from.value);
  to.setOrigin(text(from.origin));
}
static plain::Parameter get(Parameter::Reader from) {
  return {get(from.getName()), get(from.getValue()), get(from.getOrigin())};
}

static void put(InputSetting::Builder to, const plain::InputSetting& from) {
  to.setName(text(from.name));
  if (from.initial) put(to.initInitial(), *from.initial);
  to.setReduction(static_cast<Reduction>(from.reduction));
}
static plain::InputSetting get(InputSetting::Reader from) {
  return {get(from.getName()),
          from.hasInitial() ? std::optional(get(from.getInitial())) : std::nullopt,
          get_enum<plain::Reduction>(from.getReduction(), Reduction::MAX)};
}

static void put(Optimism::Builder to, const plain::Optimism& from) {
  to.setMemoryLimit(from.memory_limit);
  to.setRisk(count(from.risk));
  to.setCheckpointInterval(from.checkpoint_interval);
  to.setLazyCancellation(from.lazy_cancellation);
}
static plain::Optimism get(Optimism::Reader from) {
  return {from.getMemoryLimit(), plain::Ticks{from.getRisk()}, from.getCheckpointInterval(),
          from.getLazyCancellation()};
}

void put(Welcome::Builder to, const plain::Welcome& from) {
  to.setFederate(text(from.federate));
  to.setOrigin(text(from.origin));
  to.setIndex(from.index);
  to.setCount(from.count);
  to.setSeed(from.seed);
  to.setTickDigits(static_cast<std::uint64_t>(from.tick.digits));
  to.setTickExponent(from.tick.exponent);
  to.setStep(count(from.step));
  to.setLookahead(count(from.lookahead));
  put_all(to.initParameters(from.parameters.size()), from.parameters);
  put_all(to.initInputs(from.inputs.size()), from.inputs);
  to.setOffset(count(from.offset));
  to.setPhase(from.phase);
  to.setIterationLimit(from.iteration_limit);
  to.setIterationTolerance(from.iteration_tolerance);
  to.setStartTime(count(from.start_time));
  to.setStartDate(text(from.start_date));
  to.setDirect(from.direct);
  to.setOptional(from.optional);
  put(to.initOptimism(), from.optimism);
  to.setFunction(from.function);
  to.setFile(text(from.file));
  put_all(to.initOptions(from.options.size()), from.options);
  put_all(to.initWanted(from.wanted.size()), from.wanted);
  to.setUntil(count(from.until));
  to.setForks(from.forks);
  to.setRestarts(from.restarts);
}
plain::Welcome get(Welcome::Reader from) {
  return {get(from.getFederate()),
          get(from.getOrigin()),
          from.getIndex(),
          from.getCount(),
          from.getSeed(),
          {from.getTickDigits(), from.getTickExponent()},
          plain::Ticks{from.getStep()},
          plain::Ticks{from.getLookahead()},
          get_all(from.getParameters()),
          get_all(from.getInputs()),
          plain::Ticks{from.getOffset()},
          from.getPhase(),
          from.getIterationLimit(),
          from.getIterationTolerance(),
          plain::Ticks{from.getStartTime()},
          get(from.getStartDate()),
          from.getDirect(),
          from.getOptional(),
          get(from.getOptimism()),
          from.getFunction(),
          get(from.getFile()),
          get_all(from.getOptions()),
          get_all(from.getWanted()),
          plain::Ticks{from.getUntil()},
          from.getForks(),
          from.getRestarts()};
}

static void put(Port::Builder to, const plain::Port& from) {
  to.setName(text(from.name));
  to.setUnit(text(from.unit));
}
static plain::Port get(Port::Reader from) { return {get(from.getName()), get(from.getUnit())}; }

static void put(EntityType::Builder to, const plain::EntityType& from) {
  to.setName(text(from.name));
  to.setCount(from.count);
  put_all(to.initInputs(from.inputs.size()), from.inputs);
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
  to.setCreatable(from.creatable);
  put_all(to.initNumbers(from.numbers.size()), from.numbers);
}
static plain::EntityType get(EntityType::Reader from) {
  return {get(from.getName()),           from.getCount(),     get_all(from.getInputs()),
          get_all(from.getAttributes()), from.getCreatable(), get_all(from.getNumbers())};
}

void put(Declaration::Builder to, const plain::Declaration& from) {
  to.setCanRollBack(from.can_roll_back);
  to.setLateOutputs(from.late_outputs);
  put_all(to.initInputs(from.inputs.size()), from.inputs);
  put_all(to.initTopics(from.topics.size()), from.topics);
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
  put_all(to.initEntityTypes(from.entity_types.size()), from.entity_types);
  to.setPlacement(from.placement);
  to.setInbox(text(from.inbox.address));
  to.setInboxDoor(from.inbox.door);
  to.setResident(from.resident);
  to.setCanCheckpoint(from.can_checkpoint);
}
plain::Declaration get(Declaration::Reader from) {
  return {from.getCanRollBack(),
          from.getLateOutputs(),
          get_all(from.getInputs()),
          get_all(from.getTopics()),
          get_all(from.getAttributes()),
          get_all(from.getEntityTypes()),
          from.getPlacement(),
          {get(from.getInbox()), from.getInboxDoor()},
          from.getResident(),
          from.getCanCheckpoint()};
}

static void put(Kind::Builder to, const plain::Kind& from) {
  to.setFederate(text(from.federate));
  to.setEntityType(text(from.entity_type));
  to.setCount(from.count);
  to.setCreatable(from.creatable);
}
static plain::Kind get(Kind::Reader from) {
  return {get(from.getFederate()), get(from.getEntityType()), from.getCount(), from.getCreatable()};
}

void put(Target::Builder to, const plain::Target& from) {
  put(to.initReceiver(), from.receiver);
  to.setInput(from.input);
  to.setFirstRank(from.first_rank);
  to.setRanks(from.ranks);
  to.setChannel(from.channel);
  to.setHasLookahead(from.lookahead.has_value());
  to.setLookahead(count(from.lookahead.value_or(plain::Ticks{0})));
}
plain::Target get(Target::Reader from) {
  return {get(from.getReceiver()),
          from.getInput(),
          from.getFirstRank(),
          from.getRanks(),
          from.getChannel(),
          from.getHasLookahead() ? std::optional(plain::Ticks{from.getLookahead()}) : std::nullopt};
}

static void put(Channel::Builder to, const plain::Channel& from) {
  to.setDelay(count(from.delay));
  to.setJitter(count(from.jitter));
  to.setLoss(from.loss);
}
static plain::Channel get(Channel::Reader from) {
  return {plain::Ticks{from.getDelay()}, plain::Ticks{from.getJitter()}, from.getLoss()};
}

static void put(Route::Builder to, const plain::Route& from) {
  to.setTopic(text(from.topic));
  put_all(to.initTargets(from.targets.size()), from.targets);
}
static plain::Route get(Route::Reader from) {
  return {get(from.getTopic()), get_all(from.getTargets())};
}

static void put(Conversion::Builder to, const plain::Conversion& from) {
  to.setInput(from.input);
  to.setKind(from.kind);
  to.setScale(from.scale);
  to.setOffset(from.offset);
}
static plain::Conversion get(Conversion::Reader from) {
  return {from.getInput(), from.getKind(), from.getScale(), from.getOffset()};
}

static void put(DirectLink::Builder to, const plain::DirectLink& from) {
  to.setPeer(from.link.peer);
  to.setLookahead(count(from.link.lookahead));
  to.setAddress(text(from.inbox.address));
  to.setDoor(from.inbox.door);
}
static plain::DirectLink get(DirectLink::Reader from) {
  return {{from.getPeer(), plain::Ticks{from.getLookahead()}, true},
          {get(from.getAddress()), from.getDoor()}};
}

void put(Start::Builder to, const plain::Start& from) {
  to.setRank(from.rank);
  put_all(to.initKinds(from.kinds.size()), from.kinds);
  put_all(to.initInputs(from.inputs.size()), from.inputs);
  put_all(to.initRoutes(from.routes.size()), from.routes);
  put_all(to.initWatches(from.watches.size()), from.watches);
  to.setMaxMicrosteps(from.max_microsteps);
  to.setDigest(from.digest);
  to.setTrace(from.trace);
  to.setReportInstants(from.report_instants);
  to.setTime(count(from.time));
  put_all(to.initConversions(from.conversions.size()), from.conversions);
  put_all(to.initDirectSuccessors(from.direct_successors.size()), from.direct_successors);
  put_all(to.initDirectPredecessors(from.direct_predecessors.size()), from.direct_predecessors);
  put_all(to.initDirectNames(from.direct_names.size()), from.direct_names);
  to.setLinkKey(from.link_key);
  to.setNullMessages(from.null_messages);
  to.setForecastStep(count(from.forecast_step));
  to.setForecastEvents(from.forecast_events);
  to.setBacklog(from.backlog);
  put_all(to.initTerms(from.terms.size()), from.terms);
  to.setPreviews(from.previews);
  to.setRetrospective(from.retrospective);
  put_all(to.initChannels(from.channels.size()), from.channels);
  to.setJournal(from.journal);
  to.setCatchesUp(from.catches_up);
}
plain::Start get(Start::Reader from) {
  return {from.getRank(),
          get_all(from.getKinds()),
          get_all(from.getInputs()),
          get_all(from.getRoutes()),
          get_all(from.getWatches()),
          from.getMaxMicrosteps(),
          from.getDigest(),
          from.getTrace(),
          from.getReportInstants(),
          plain::Ticks{from.getTime()},
          get_all(from.getConversions()),
          get_all(from.getDirectSuccessors()),
          get_all(from.getDirectPredecessors()),
          from.getLinkKey(),
          from.getNullMessages(),
          plain::Ticks{from.getForecastStep()},
          from.getForecastEvents(),
          from.getBacklog(),
          get_all(from.getTerms()),
          from.getPreviews(),
          from.getRetrospective(),
          get_all(from.getChannels()),
          from.getJournal(),
          from.getCatchesUp(),
          get_all(from.getDirectNames())};
}

}  // namespace tactus::schema
