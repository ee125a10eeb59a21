// The part of the MOM that obeys what federates send it: above all, adjustments and services.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

// Above the serials that a federate gives its own messages.
constexpr std::uint64_t kFirstSerialOnBehalf = std::uint64_t{1} << 62;

// The call that an HLAservice interaction stands for. Its parameters are one letter each.
struct Service {
  const char* name;
  Verb verb;
  std::string_view parameters{};
  Manner manner = Manner::to_time;
};

constexpr Service kServices[] = {
    {"HLAresignFederationExecution", Verb::resign, "r"},
    {"HLAsynchronizationPointAchieved", Verb::achieve_sync_point, "xy"},
    {"HLAfederateSaveBegun", Verb::save_begun},
    {"HLAfederateSaveComplete", Verb::save_complete, "s"},
    {"HLAfederateRestoreComplete", Verb::restore_complete, "s"},
    {"HLApublishObjectClassAttributes", Verb::publish, "Ch"},
    {"HLAunpublishObjectClassAttributes", Verb::unpublish, "Ch"},
    {"HLApublishInteractionClass", Verb::publish_interaction, "I"},
    {"HLAunpublishInteractionClass", Verb::unpublish_interaction, "I"},
    {"HLAsubscribeObjectClassAttributes", Verb::subscribe, "Cha"},
    {"HLAunsubscribeObjectClassAttributes", Verb::unsubscribe, "Ch"},
    {"HLAsubscribeInteractionClass", Verb::subscribe_interaction, "Ia"},
    {"HLAunsubscribeInteractionClass", Verb::unsubscribe_interaction, "I"},
    {"HLAdeleteObjectInstance", Verb::delete_object, "OgT"},
    {"HLAlocalDeleteObjectInstance", Verb::forget_object, "O"},
    {"HLArequestAttributeTransportationTypeChange", Verb::change_transport, "Ohp"},
    {"HLArequestInteractionTransportationTypeChange", Verb::change_interaction_transport, "Ip"},
    {"HLAunconditionalAttributeOwnershipDivestiture", Verb::divest, "Oh"},
    {"HLAenableTimeRegulation", Verb::enable_regulation, "l"},
    {"HLAdisableTimeRegulation", Verb::disable_regulation},
    {"HLAenableTimeConstrained", Verb::enable_constraint},
    {"HLAdisableTimeConstrained", Verb::disable_constraint},
    {"HLAtimeAdvanceRequest", Verb::advance, "t", Manner::to_time},
    {"HLAtimeAdvanceRequestAvailable", Verb::advance, "t", Manner::to_time_available},
    {"HLAnextMessageRequest", Verb::advance, "t", Manner::next},
    {"HLAnextMessageRequestAvailable", Verb::advance, "t", Manner::next_available},
    {"HLAflushQueueRequest", Verb::advance, "t", Manner::flush},
    {"HLAenableAsynchronousDelivery", Verb::set_asynchronous, "y"},
    {"HLAdisableAsynchronousDelivery", Verb::set_asynchronous},
    {"HLAmodifyLookahead", Verb::modify_lookahead, "l"},
    {"HLAchangeAttributeOrderType", Verb::change_order, "Oho"},
    {"HLAchangeInteractionOrderType", Verb::change_interaction_order, "Io"},
};

Act call_of(const std::string& name, const mom::Parameters& given, const Fom& fom) {
  const Service* service = std::ranges::find(kServices, name, &Service::name);
  if (service == std::end(kServices)) mom::refuse_unknown(name);
  Act call{.verb = service->verb, .number = static_cast<std::uint64_t>(service->manner)};
  const auto takes = [&](char letter) { return service->parameters.find(letter) != name.npos; };
  if (takes('C')) call.subject = given.handle("HLAobjectClass");
  if (takes('I')) call.subject = given.handle("HLAinteractionClass");
  if (takes('O')) call.subject = given.handle("HLAobjectInstance");
  if (takes('h')) call.handles = given.handles("HLAattributeList");
  if (takes('x')) call.text = given.text("HLAlabel");
  if (takes('g')) call.tag = given.text("HLAtag");
  if (takes('l')) call.time = given.time("HLAlookahead");
  if (takes('t') || (takes('T') && given.has("HLAtimeStamp")))
    call.time = given.time("HLAtimeStamp");
  if (takes('r')) call.number = given.integer("HLAresignAction", 1, 6) - 1;
  if (takes('o')) call.number = given.integer("HLAsendOrder", 0, 1) + 1;
  if (takes('y') || (takes('s') && given.truth("HLAsuccessIndicator")) ||
      (takes('a') && given.truth("HLAactive"))) {
    call.flags = kYes;
  }
  if (takes('p')) {
    const std::string transport = given.text("HLAtransportation");
    const auto found = fom.transports.find(transport);
    if (found == fom.transports.end()) {
      throw Violation("InvalidTransportationType",
                      fmt::format(R"(the FOM has no transportation "{}")", transport));
    }
    call.number = static_cast<std::uint64_t>(found->second);
  }
  return call;
}

bool changes_the_clock(Verb verb) {
  return verb >= Verb::enable_regulation && verb <= Verb::modify_lookahead;
}

}  // namespace

// A subclass of one of the standard's interactions counts as that one.
void Management::obey(const Act& order) {
  const Hierarchy& classes = fom_.interactions;
  const auto is_family = [this](Handle each) { return std::ranges::count(families_, each) > 0; };
  Handle type = order.subject;
  while (!is_family(type) && !is_family(classes[type].parent)) type = classes[type].parent;
  const std::string& name = classes[type].name;
  const Class& family = classes[classes[type].parent];
  const mom::Parameters given(fom_, execution_.time_type_, order);
  Handle about = order.federate;
  const auto report_error = [&](const Violation& violation, bool of_parameters) {
    report(about, "HLAreportMOMexception",
           {{"HLAservice", mom::text(classes[order.subject].path)},
            {"HLAexception", mom::text(violation.exception() + ": " + violation.what())},
            {"HLAparameterError", mom::truth(of_parameters)}});
  };
  try {
    if (is_family(type)) mom::refuse_unknown(name + " itself, but only its subclasses");
    if (classes[family.parent].name == "HLAfederation") return serve_federation(name, given);
    const bool own = name == "HLAsetSwitches" && !given.has("HLAfederate");
    Member* member = world_.find_member(own ? order.federate : given.handle("HLAfederate"));
    if (member == nullptr)
      throw Violation("FederateNotExecutionMember", "HLAfederate names no joined federate");
    about = member->handle;
    if (family.name == "HLAadjust") return adjust(*member, name, given);
    if (family.name == "HLArequest") return answer(*member, name, given);

    // Under a lease only the federate knows its time. One that hangs can still be made to resign.
    Act call = call_of(name, given, fom_);
    std::vector<Act>& waiting = member->ledger.orders;
    const bool needs_time = changes_the_clock(call.verb) || call.time != kNoTime;
    if (member->leased && call.verb != Verb::resign && (needs_time || !waiting.empty())) {
      waiting.push_back(order);
      return execution_.time_.recall(*member);
    }
    act_for(*member, std::move(call));
  } catch (const mom::BadParameter& violation) {
    report_error(violation, true);
  } catch (const Violation& violation) {
    report_error(violation, false);
  }
}

// This does what the federate's mirror would have done before the call, and tells it afterwards.
void Management::act_for(Member& member, Act call) {
  const Verb verb = call.verb;
  if (!ends_a_pause(verb)) execution_.require_no_pause();
  execution_.around_.witness.unrepeatable(member, "is steered through the MOM");
  // A save holds the mirror, so the call must come from there.
  if (verb == Verb::save_complete && member.saving == SaveStatus::saving)
    return execution_.echo(member, call);
  if (changes_the_clock(verb)) call.flags |= kSilent;
  if (verb == Verb::delete_object) {
    const Object& object = execution_.known_object(member, call);
    if (object.owner_of(kPrivilege) != member.handle) {
      throw Violation("DeletePrivilegeNotHeld",
                      fmt::format(R"("{}" does not own the privilege to delete "{}")", member.name,
                                  object.name));
    }
    if (call.time != kNoTime && member.clock.regulating() &&
        object.holdings.at(kPrivilege).carriage.order == Order::timestamp) {
      call.number = kFirstSerialOnBehalf + member.ledger.deletions_ordered++;
    }
  }
  const Act done = call;
  perform(member, call);
  if (verb == Verb::advance || verb == Verb::delete_object) execution_.echo(member, done);
}

void Management::adjust(Member& member, const std::string& name, const mom::Parameters& given) {
  const auto with = [&](std::uint32_t switches, Switch which, const char* parameter) {
    return given.truth(parameter) ? switches | bit(which) : switches & ~bit(which);
  };
  if (name == "HLAsetTiming") {
    member.ledger.period = static_cast<std::int64_t>(given.integer("HLAreportPeriod", 0));
    member.ledger.updated_at.reset();
  } else if (name == "HLAmodifyAttributeState") {
    set_owner(member, given);
  } else if (name == "HLAsetServiceReporting") {
    if (given.truth("HLAreportingState") &&
        member.subscribed_interactions.contains(service_reports_)) {
      throw Violation("FederateServiceInvocationsAreBeingReportedViaMOM",
                      fmt::format(R"("{}" subscribes to HLAreportServiceInvocation, so its own )"
                                  "services cannot be reported",
                                  member.name));
    }
    member.switches = with(member.switches, Switch::service_reporting, "HLAreportingState");
  } else if (name == "HLAsetExceptionReporting") {
    member.switches = with(member.switches, Switch::exception_reporting, "HLAreportingState");
  } else if (name == "HLAsetSwitches") {
    const char* regions = "HLAconveyRegionDesignatorSets";
    const char* producer = "HLAconveyProducingFederate";
    std::uint32_t switches = member.switches;
    if (given.has(producer)) switches = with(switches, Switch::convey_producer, producer);
    if (given.has(regions) || !given.has(producer))
      switches = with(switches, Switch::convey_regions, regions);
    member.switches = switches;
  } else {
    mom::refuse_unknown(name);
  }
}

// Neither the old owner nor the new gets a callback.
void Management::set_owner(Member& member, const mom::Parameters& given) {
  const Handle attribute = given.handle("HLAattribute");
  const bool owned = given.truth("HLAattributeState");
  Act notice{
      .verb = Verb::lost, .subject = given.handle("HLAobjectInstance"), .handles = {attribute}};
  Object& object = execution_.known_object(member, notice, !owned);
  const auto published = member.published.find(object.knowers.at(member.handle).type);
  const Handle before = object.owner_of(attribute);
  if (before == kRti)
    refuse_attribute("AttributeNotOwned", fom_, attribute, object.name, "is the RTI's");
  if (owned && before == member.handle) return;
  if (owned && (published == member.published.end() || !published->second.contains(attribute))) {
    refuse_attribute("AttributeNotPublished", fom_, attribute, object.name,
                     "is not published by that federate");
  }
  execution_.around_.witness.unrepeatable(member, "is steered through the MOM");
  Holding& holding = object.holdings[attribute];
  execution_.dissociate(object, holding, Handles(holding.regions));
  std::vector<Claim> claims = std::move(holding.claims);
  std::erase_if(claims, [&](const Claim& each) { return each.federate == member.handle; });
  holding = {};
  holding.owner = owned ? member.handle : 0;
  holding.carriage = fom_.objects.field(attribute).carriage;
  holding.claims = std::move(claims);
  if (Member* former = world_.find_member(before)) execution_.echo(*former, notice);
  notice.verb = Verb::acquired;
  notice.flags = kSilent;
  if (owned) execution_.echo(member, notice);
  execution_.review(object);
}

}  // namespace tactus::protocols::hla
