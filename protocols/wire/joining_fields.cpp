// The fields of the messages in protocols/messages/joining.hpp.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {

void put(Hello::Builder to, const plain::Hello& from) {
  to.setVersion(from.version);
  put_all(to.initNames(from.names.size()), from.names);
  to.setLauncher(from.launcher);
  to.setFederation(text(from.federation));
  to.setToken(text(from.token));
}
plain::Hello get(Hello::Reader from) {
  return {from.getVersion(), get_all(from.getNames()), from.getLauncher(),
          get(from.getFederation()), get(from.getToken())};
}

static void put(Parameter::Builder to, const plain::Parameter& from) {
  to.setName(text(from.name));
  put(to.initValue(), from.value);
  to.setOrigin(text(from.origin));
}
static plain::Parameter get(Parameter::Reader from) {
  return {get(from.getName()), get(from.getValue()), get(from.getOrigin())};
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
          get_all(from.getInputs())};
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
}
static plain::EntityType get(EntityType::Reader from) {
  return {get(from.getName()), from.getCount(), get_all(from.getInputs()),
          get_all(from.getAttributes())};
}

void put(Declaration::Builder to, const plain::Declaration& from) {
  to.setCanRollBack(from.can_roll_back);
  to.setLateOutputs(from.late_outputs);
  put_all(to.initInputs(from.inputs.size()), from.inputs);
  put_all(to.initTopics(from.topics.size()), from.topics);
  put_all(to.initAttributes(from.attributes.size()), from.attributes);
  put_all(to.initEntityTypes(from.entity_types.size()), from.entity_types);
  to.setPlacement(from.placement);
}
plain::Declaration get(Declaration::Reader from) {
  return {from.getCanRollBack(),     from.getLateOutputs(),         get_all(from.getInputs()),
          get_all(from.getTopics()), get_all(from.getAttributes()), get_all(from.getEntityTypes()),
          from.getPlacement()};
}

static void put(Kind::Builder to, const plain::Kind& from) {
  to.setFederate(text(from.federate));
  to.setEntityType(text(from.entity_type));
  to.setCount(from.count);
}
static plain::Kind get(Kind::Reader from) {
  return {get(from.getFederate()), get(from.getEntityType()), from.getCount()};
}

static void put(Target::Builder to, const plain::Target& from) {
  put(to.initReceiver(), from.receiver);
  to.setInput(from.input);
  to.setFirstRank(from.first_rank);
  to.setRanks(from.ranks);
}
static plain::Target get(Target::Reader from) {
  return {get(from.getReceiver()), from.getInput(), from.getFirstRank(), from.getRanks()};
}

static void put(Route::Builder to, const plain::Route& from) {
  to.setTopic(text(from.topic));
  put_all(to.initTargets(from.targets.size()), from.targets);
}
static plain::Route get(Route::Reader from) {
  return {get(from.getTopic()), get_all(from.getTargets())};
}

static void put(Watch::Builder to, const plain::Watch& from) {
  to.setKind(from.kind);
  to.setAttribute(text(from.attribute));
  to.setSlot(from.slot);
}
static plain::Watch get(Watch::Reader from) {
  return {from.getKind(), get(from.getAttribute()), from.getSlot()};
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
          from.getReportInstants()};
}

}  // namespace tactus::schema
