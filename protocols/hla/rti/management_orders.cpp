// The part of the MOM that obeys what federates send it: adjustments, requests and services.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"
#include "protocols/hla/rti/management_text.hpp"

namespace tactus::protocols::hla {
namespace {

// Above the serials that a federate gives its own messages.
constexpr std::uint64_t kFirstSerialOnBehalf = std::uint64_t{1} << 62;

[[noreturn]] void refuse_unknown(const std::string& name) {
  throw Violation("RTIinternalError", fmt::format("this RTI does not offer {}", name));
}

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
  if (service == std::end(kServices)) refuse_unknown(name);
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

Datum counts_of(const CountsByClass& counts, const char* type = "HLAobjectClass",
                const char* number = "HLAcount") {
  return mom::list(counts, [&](const auto& each) {
    return mom::record({{type, mom::handle(each.first)}, {number, mom::counted(each.second)}});
  });
}

bool is_active(const Interest& interest) {
  return std::ranges::any_of(interest.regions, [](const auto& each) { return each.second; });
}

std::size_t module_index(const mom::Parameters& given, std::size_t modules) {
  const std::size_t index = given.integer("HLAFOMmoduleIndicator", 0);
  if (index < modules) return index;
  throw mom::BadParameter("HLAFOMmoduleIndicator",
                          fmt::format("counts from 0, and the list has {} modules", modules));
}

mom::Named module_data(std::size_t index, const Module& module) {
  return {{"HLAFOMmoduleIndicator", mom::integer(index)},
          {"HLAFOMmoduleData", mom::text(module.text)}};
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
    if (is_family(type)) refuse_unknown(name + " itself, but only its subclasses");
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
    refuse_unknown(name);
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

void Management::answer(const Member& member, const std::string& name,
                        const mom::Parameters& given) {
  const Ledger& ledger = member.ledger;
  const auto reply = [&](mom::Named parameters) {
    report(member.handle, "HLAreport" + name.substr(std::string_view("HLArequest").size()),
           std::move(parameters));
  };
  const auto objects = [&](const CountsByClass& counts) {
    reply({{"HLAobjectInstanceCounts", counts_of(counts)}});
  };
  // A copy, since the first reply may add to it.
  const auto messages = [&](const char* parameter, const Traffic& counted, auto... names) {
    const Traffic traffic = counted;  // NOLINT(performance-unnecessary-copy-initialization)
    for (const Transport each : {Transport::reliable, Transport::best_effort}) {
      reply({{"HLAtransportation", mom::text(mom::name_of(each))},
             {parameter, counts_of(traffic.by_class(each), names...)}});
    }
  };
  const auto interactions = [&](const Traffic& traffic) {
    messages("HLAinteractionCounts", traffic, "HLAinteractionClass", "HLAinteractionCount");
  };
  if (name == "HLArequestPublications") return report_publications(member);
  if (name == "HLArequestSubscriptions") return report_subscriptions(member);
  if (name == "HLArequestObjectInstancesThatCanBeDeleted") return objects(deletable_by(member));
  if (name == "HLArequestObjectInstancesUpdated") return objects(ledger.updated);
  if (name == "HLArequestObjectInstancesReflected") return objects(ledger.reflected);
  if (name == "HLArequestUpdatesSent") return messages("HLAupdateCounts", ledger.updates);
  if (name == "HLArequestReflectionsReceived")
    return messages("HLAreflectCounts", ledger.reflections);
  if (name == "HLArequestInteractionsSent") return interactions(ledger.interactions_sent);
  if (name == "HLArequestInteractionsReceived") return interactions(ledger.interactions_received);
  if (name == "HLArequestObjectInstanceInformation")
    return report_object(member, given.handle("HLAobjectInstance"));
  if (name != "HLArequestFOMmoduleData") refuse_unknown(name);
  const std::size_t index = module_index(given, ledger.modules.size());
  reply(module_data(index, *fom_.modules.at(ledger.modules[index].second)));
}

void Management::report_publications(const Member& member) {
  const char* name = "HLAreportObjectClassPublication";
  const Datum classes = mom::counted(member.published.size());
  if (member.published.empty()) report(member.handle, name, {{"HLAnumberOfClasses", classes}});
  for (const auto& [type, attributes] : member.published) {
    report(member.handle, name,
           {{"HLAnumberOfClasses", classes},
            {"HLAobjectClass", mom::handle(type)},
            {"HLAattributeList", mom::list(attributes, mom::handle)}});
  }
  const auto class_of = [](const auto& each) { return mom::handle(each.first); };
  report(member.handle, "HLAreportInteractionPublication",
         {{"HLAinteractionClassList", mom::list(member.published_interactions, class_of)}});
}

void Management::report_subscriptions(const Member& member) {
  const char* name = "HLAreportObjectClassSubscription";
  std::map<std::tuple<Handle, bool, std::string>, Handles> groups;
  for (const auto& [type, interests] : member.subscribed) {
    for (const auto& [attribute, interest] : interests)
      groups[{type, is_active(interest), interest.rate}].insert(attribute);
  }
  const Datum classes = mom::counted(groups.size());
  if (groups.empty()) report(member.handle, name, {{"HLAnumberOfClasses", classes}});
  for (const auto& [group, attributes] : groups) {
    const auto& [type, active, rate] = group;
    report(member.handle, name,
           {{"HLAnumberOfClasses", classes},
            {"HLAobjectClass", mom::handle(type)},
            {"HLAactive", mom::truth(active)},
            {"HLAmaxUpdateRate", mom::text(rate.empty() ? "HLAdefault" : rate)},
            {"HLAattributeList", mom::list(attributes, mom::handle)}});
  }
  const auto entry_of = [](const auto& each) {
    return mom::record({{"HLAinteractionClass", mom::handle(each.first)},
                        {"HLAactive", mom::truth(is_active(each.second))}});
  };
  report(member.handle, "HLAreportInteractionSubscription",
         {{"HLAinteractionClassList", mom::list(member.subscribed_interactions, entry_of)}});
}

void Management::report_object(const Member& member, Handle handle) {
  mom::Named parameters{{"HLAobjectInstance", mom::handle(handle)}};
  Handles owned;
  const auto found = world_.objects.find(handle);
  if (found != world_.objects.end() && found->second.knowers.contains(member.handle)) {
    const Object& object = found->second;
    for (const auto& [attribute, holding] : object.holdings) {
      if (holding.owner == member.handle) owned.insert(attribute);
    }
    parameters.emplace_back("HLAregisteredClass", mom::handle(object.type));
    parameters.emplace_back("HLAknownClass", mom::handle(object.knowers.at(member.handle).type));
  }
  parameters.emplace_back("HLAownedInstanceAttributeList", mom::list(owned, mom::handle));
  report(member.handle, "HLAreportObjectInstanceInformation", std::move(parameters));
}

void Management::serve_federation(const std::string& name, const mom::Parameters& given) {
  if (name == "HLAsetSwitches") {
    world_.auto_provide = given.truth("HLAautoProvide");
  } else if (name == "HLArequestSynchronizationPoints") {
    const auto label_of = [](const auto& each) { return mom::text(each.first); };
    report(0, "HLAreportSynchronizationPoints",
           {{"HLAsyncPoints", mom::list(world_.sync_points, label_of)}});
  } else if (name == "HLArequestSynchronizationPointStatus") {
    report_sync_points(given);
  } else if (name == "HLArequestFOMmoduleData") {
    const std::size_t index = module_index(given, fom_.modules.size() - 1);
    report(0, "HLAreportFOMmoduleData", module_data(index, *fom_.modules[index + 1]));
  } else if (name == "HLArequestMIMdata") {
    report(0, "HLAreportMIMdata", {{"HLAMIMdata", mom::text(fom_.modules.front()->text)}});
  } else {
    refuse_unknown(name);
  }
}

// The standard MIM gives the request no parameter that could name a point, so it is for all.
void Management::report_sync_points(const mom::Parameters& given) {
  const bool for_one = given.has("HLAsyncPointName");
  const std::string asked = for_one ? given.text("HLAsyncPointName") : "";
  std::map<std::string, SyncPoint> points = world_.sync_points;
  std::erase_if(points, [&](const auto& each) { return for_one && each.first != asked; });
  if (points.empty()) points[asked] = {};
  for (const auto& [label, point] : points) {
    const Handles& awaited = point.awaited;
    const auto status_of = [&](Handle each) {
      return mom::record(
          {{"HLAfederate", mom::handle(each)},
           {"HLAfederateSynchStatus", mom::integer(awaited.contains(each) ? 2 : 3)}});
    };
    report(0, "HLAreportSynchronizationPointStatus",
           {{"HLAsyncPointName", mom::text(label)},
            {"HLAsyncPointFederates", mom::list(point.federates, status_of)}});
  }
}

}  // namespace tactus::protocols::hla
