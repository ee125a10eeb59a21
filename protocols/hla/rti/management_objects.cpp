// The part of the MOM that keeps the objects HLAfederation and HLAfederate up to date.
#include <algorithm>
#include <array>

#include "protocols/hla/rti/execution.hpp"
#include "protocols/hla/rti/management_text.hpp"

namespace tactus::protocols::hla {
namespace {

using Names = std::vector<std::string_view>;

constexpr std::array kStatic{"HLAfederateHandle", "HLAfederateName", "HLAfederateType",
                             "HLAfederateHost",   "HLARTIversion",   "HLAFOMmoduleDesignatorList"};
// In the order of the bits of `conditions_of`.
constexpr std::array kConditional{"HLAfederateState",          "HLAtimeConstrained",
                                  "HLAtimeRegulating",         "HLAasynchronousDelivery",
                                  "HLAtimeManagerState",       "HLAconveyRegionDesignatorSets",
                                  "HLAconveyProducingFederate"};
constexpr std::array kPeriodic{"HLAlogicalTime",
                               "HLAlookahead",
                               "HLAGALT",
                               "HLALITS",
                               "HLAROlength",
                               "HLATSOlength",
                               "HLAreflectionsReceived",
                               "HLAupdatesSent",
                               "HLAinteractionsReceived",
                               "HLAinteractionsSent",
                               "HLAobjectInstancesThatCanBeDeleted",
                               "HLAobjectInstancesUpdated",
                               "HLAobjectInstancesReflected",
                               "HLAobjectInstancesDeleted",
                               "HLAobjectInstancesRemoved",
                               "HLAobjectInstancesRegistered",
                               "HLAobjectInstancesDiscovered",
                               "HLAtimeGrantedTime",
                               "HLAtimeAdvancingTime"};
constexpr std::array kFederationStatic{"HLAfederationName", "HLARTIversion", "HLAMIMdesignator",
                                       "HLAtimeImplementationName", "HLAcurrentFDD"};
constexpr std::array kFederationConditional{"HLAfederatesInFederation",
                                            "HLAFOMmoduleDesignatorList",
                                            "HLAlastSaveName",
                                            "HLAlastSaveTime",
                                            "HLAnextSaveName",
                                            "HLAnextSaveTime",
                                            "HLAautoProvide"};
constexpr const char* kVersion = "Tactus " TACTUS_VERSION;

template <class... Arrays>
Names joined(const Arrays&... arrays) {
  Names all;
  (all.insert(all.end(), arrays.begin(), arrays.end()), ...);
  return all;
}

// That of federate 0 is the federation's.
Handle object_of(Handle federate) { return kRti << 32 | federate; }

std::uint32_t conditions_of(const Member& member) {
  const Clock& clock = member.clock;
  return (member.paused() ? 1 : 0) | (clock.constrained() ? 2 : 0) | (clock.regulating() ? 4 : 0) |
         (clock.asynchronous ? 8 : 0) | (clock.request ? 16 : 0) |
         (member.has(Switch::convey_regions) ? 32 : 0) |
         (member.has(Switch::convey_producer) ? 64 : 0);
}

Datum total(const CountsByClass& counts) {
  std::uint64_t sum = 0;
  for (const auto& [type, number] : counts) sum += number;
  return mom::counted(sum);
}

Datum take_milliseconds(double& seconds) {
  return mom::counted(static_cast<std::uint64_t>(std::exchange(seconds, 0) * 1000));
}

}  // namespace

void Management::register_objects(Member& member) {
  if (!world_.objects.contains(object_of(0))) register_object(0, "HLAfederation", 0);
  member.ledger.conditions = conditions_of(member);
  register_object(member.handle, "HLAfederate." + member.name, region_for(member.handle, kNoGroup));
  update(member.handle, joined(kStatic, kConditional));
}

// Attributes that a custom MIM adds have no owner, so a federate can take them.
void Management::register_object(Handle federate, const std::string& name, Handle region) {
  const Hierarchy& classes = fom_.objects;
  const Handle type =
      classes.find(federate == 0 ? "HLAmanager.HLAfederation" : "HLAmanager.HLAfederate");
  if (type == 0) return;
  Object& object = execution_.add_object({object_of(federate), type, kRti, name, {}, {}});
  object.holdings[kPrivilege].owner = kRti;
  for (const std::string_view each : federate == 0
                                         ? joined(kFederationStatic, kFederationConditional)
                                         : joined(kStatic, kConditional, kPeriodic)) {
    const Handle attribute = classes.find_field(type, each);
    if (attribute == 0) continue;
    Holding& holding = object.holdings[attribute];
    holding.owner = kRti;
    holding.carriage = classes.field(attribute).carriage;
    if (region == 0 || classes.field(attribute).dimensions.empty()) continue;
    holding.regions = {region};
    world_.regions.at(region).objects.insert(object.handle);
  }
  execution_.review(object);
}

void Management::remove_object(Handle federate) {
  const Handle handle = object_of(federate);
  if (world_.objects.contains(handle))
    execution_.remove_object(handle, {.verb = Verb::remove, .subject = handle, .federate = kRti});
}

void Management::provide(Handle object, const std::vector<Handle>& attributes) {
  Names names;
  for (const Handle each : attributes) {
    if (each != kPrivilege) names.emplace_back(fom_.objects.field(each).name);
  }
  update(object - object_of(0), names);
}

void Management::update(Handle federate, const Names& names) {
  const auto found = world_.objects.find(object_of(federate));
  if (found == world_.objects.end() || found->second.knowers.empty()) return;
  Member* member = world_.find_member(federate);
  if (federate != 0 && member == nullptr) return;  // It is about to be removed.
  Act message{.verb = Verb::reflect, .subject = found->first, .federate = kRti};
  for (const std::string_view name : names) {
    add_value(message.values, fom_.objects, fom_.objects.find_field(found->second.type, name),
              member == nullptr ? federation_value(name) : federate_value(*member, name));
  }
  execution_.route_update(found->second, std::move(message));
}

// This runs after every call. Nobody reflects in a save or a restore, so the changes wait.
void Management::follow_conditions(Member& member) {
  std::uint32_t& told = member.ledger.conditions;
  const std::uint32_t now = member.paused() ? told | 1 : conditions_of(member);
  const std::uint32_t changed = std::exchange(told, now) ^ now;
  if (changed == 0 || member.paused()) return;
  const auto found = world_.objects.find(object_of(member.handle));
  if (found == world_.objects.end() || found->second.knowers.empty()) return;
  Names names;
  for (std::size_t at = 0; at < kConditional.size(); ++at) {
    if ((changed >> at & 1) != 0) names.emplace_back(kConditional[at]);
  }
  update(member.handle, names);
}

void Management::follow_clock(Member& member, Seconds now) {
  Ledger& ledger = member.ledger;
  (ledger.seen_advancing ? ledger.advancing_for : ledger.granted_for) +=
      now - ledger.seen_at.value_or(now);
  ledger.seen_at = now;
  ledger.seen_advancing = member.clock.request.has_value();
  if (ledger.period == 0 || member.paused()) return;
  if (!ledger.updated_at) ledger.updated_at = now;
  if (now - *ledger.updated_at < static_cast<double>(ledger.period)) return;
  ledger.updated_at = now;
  update(member.handle, joined(kPeriodic));
}

void Management::follow_federation() {
  save_awaited_ = execution_.save_.has_value();
  const auto found = world_.objects.find(object_of(0));
  if (found == world_.objects.end() || found->second.knowers.empty())
    return federation_told_.reset();
  if (execution_.restore_ || (execution_.save_ && execution_.save_->begun)) return;
  const bool just_discovered = !federation_told_;
  auto& told = just_discovered ? federation_told_.emplace() : *federation_told_;
  Names names;
  for (const std::string_view name : kFederationConditional) {
    Values value;
    add_value(value, fom_.objects, fom_.objects.find_field(found->second.type, name),
              federation_value(name));
    if (std::exchange(told[name], value.packed) == value.packed || just_discovered) continue;
    names.push_back(name);
    if (name == "HLAFOMmoduleDesignatorList") names.emplace_back("HLAcurrentFDD");
  }
  update(0, names);
}

Datum Management::federate_value(Member& member, std::string_view name) {
  Ledger& ledger = member.ledger;
  const Clock& clock = member.clock;
  if (name == "HLAfederateState") {
    return mom::integer(member.saving != SaveStatus::none ? 3 : member.paused() ? 5 : 1);
  }
  for (std::size_t at = 1; at < kConditional.size(); ++at) {
    if (name == kConditional[at]) return mom::integer(conditions_of(member) >> at & 1);
  }
  if (name == "HLAfederateHandle") return mom::handle(member.handle);
  if (name == "HLAfederateName") return mom::text(member.name);
  if (name == "HLAfederateType") return mom::text(member.type);
  if (name == "HLAfederateHost") return mom::text(hosts_[member.connection]);
  if (name == "HLARTIversion") return mom::text(kVersion);
  if (name == "HLAFOMmoduleDesignatorList")
    return mom::list(ledger.modules, [](const auto& each) { return mom::text(each.first); });
  if (name == "HLAlogicalTime") return mom::time(clock.time);
  if (name == "HLAlookahead")
    return mom::time(clock.regulating() ? clock.lookahead_in_force() : kNoTime);
  if (name == "HLAGALT" || name == "HLALITS") {
    Act answer;
    execution_.manage_time(
        member, {.verb = name == "HLAGALT" ? Verb::query_galt : Verb::query_lits}, answer);
    return mom::time(answer.time);
  }
  if (name == "HLAROlength") return mom::counted(member.held.size());
  if (name == "HLATSOlength") {
    std::uint64_t length = 0;
    for (const auto& [time, messages] : member.queue) length += messages.size();
    return mom::counted(length);
  }
  if (name == "HLAreflectionsReceived") return mom::counted(ledger.reflections.total());
  if (name == "HLAupdatesSent") return mom::counted(ledger.updates.total());
  if (name == "HLAinteractionsReceived") return mom::counted(ledger.interactions_received.total());
  if (name == "HLAinteractionsSent") return mom::counted(ledger.interactions_sent.total());
  if (name == "HLAobjectInstancesThatCanBeDeleted") return total(deletable_by(member));
  if (name == "HLAobjectInstancesUpdated") return total(ledger.updated);
  if (name == "HLAobjectInstancesReflected") return total(ledger.reflected);
  if (name == "HLAobjectInstancesDeleted") return mom::counted(ledger.deleted);
  if (name == "HLAobjectInstancesRemoved") return mom::counted(ledger.removed);
  if (name == "HLAobjectInstancesRegistered") return mom::counted(ledger.registered);
  if (name == "HLAobjectInstancesDiscovered") return mom::counted(ledger.discovered);
  return take_milliseconds(name == "HLAtimeGrantedTime" ? ledger.granted_for
                                                        : ledger.advancing_for);
}

Datum Management::federation_value(std::string_view name) const {
  const auto& save = execution_.save_;
  if (name == "HLAfederationName") return mom::text(execution_.name_);
  if (name == "HLARTIversion") return mom::text(kVersion);
  if (name == "HLAMIMdesignator") {
    const Module& mim = *fom_.modules.front();
    return mom::text(mim.text == standard_mim().text ? "HLAstandardMIM" : mim.name);
  }
  if (name == "HLAtimeImplementationName") return mom::text(execution_.time_type_.name());
  if (name == "HLAcurrentFDD") return mom::text(mom::document_of(fom_));
  if (name == "HLAfederatesInFederation")
    return mom::list(world_.members, [](const auto& each) { return mom::handle(each.first); });
  if (name == "HLAFOMmoduleDesignatorList") {
    Datum names = mom::list(fom_.modules, [](const auto& each) { return mom::text(each->name); });
    names.items.erase(names.items.begin());
    return names;
  }
  if (name == "HLAlastSaveName") return mom::text(last_save_.first);
  if (name == "HLAlastSaveTime") return mom::time(last_save_.second);
  if (name == "HLAnextSaveName") return mom::text(save ? save->label : "");
  if (name == "HLAnextSaveTime") return mom::time(save ? save->time : kNoTime);
  return mom::truth(world_.auto_provide);
}

CountsByClass Management::deletable_by(const Member& member) const {
  CountsByClass counts;
  for (const auto& [handle, object] : world_.objects) {
    if (object.owner_of(kPrivilege) == member.handle) ++counts[object.type];
  }
  return counts;
}

}  // namespace tactus::protocols::hla
