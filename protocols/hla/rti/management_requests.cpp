// The part of the MOM that answers requests with reports.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"
#include "protocols/hla/rti/management_text.hpp"

namespace tactus::protocols::hla {
namespace {

Datum counts_of(const CountsByClass& counts, const char* type = "HLAobjectClass",
                const char* number = "HLAcount") {
  return mom::list(counts, [&](const auto& each) {
    return mom::record({{type, mom::handle(each.first)}, {number, mom::counted(each.second)}});
  });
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
  if (name != "HLArequestFOMmoduleData") mom::refuse_unknown(name);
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
      groups[{type, interest.is_active(), interest.rate}].insert(attribute);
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
                        {"HLAactive", mom::truth(each.second.is_active())}});
  };
  report(member.handle, "HLAreportInteractionSubscription",
         {{"HLAinteractionClassList", mom::list(member.subscribed_interactions, entry_of)}});
}

void Management::report_object(const Member& member, Handle handle) {
  mom::Named parameters;
  parameters.reserve(4);
  parameters.emplace_back("HLAobjectInstance", mom::handle(handle));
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
    mom::refuse_unknown(name);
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
