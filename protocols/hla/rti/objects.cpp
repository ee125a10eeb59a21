// The part of an execution that keeps objects and their names.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {

void Execution::manage_objects(Member& member, const Act& call, Act& answer) {
  switch (call.verb) {
    case Verb::reserve_names:
      return reserve_names(member, call);
    case Verb::release_names:
      for (const std::string& name : names_of(call.values)) {
        const auto found = world_.reservations.find(name);
        if (found != world_.reservations.end() && found->second == member.handle) continue;
        throw Violation("ObjectInstanceNameNotReserved",
                        fmt::format(R"(this federate has not reserved the name "{}")", name));
      }
      for (const std::string& name : names_of(call.values)) world_.reservations.erase(name);
      return echo(member, call);
    case Verb::register_object:
      answer.subject = call.subject;
      return register_object(member, call);
    case Verb::forget_object: {
      Object& object = known_object(member, call);
      for (const auto& [attribute, holding] : object.holdings) {
        if (holding.owner == member.handle)
          refuse_attribute("FederateOwnsAttributes", fom_, attribute, object.name, "is owned");
        if (std::ranges::count(holding.claims, member.handle, &Claim::federate) == 0) continue;
        refuse_attribute("OwnershipAcquisitionPending", fom_, attribute, object.name,
                         "is being acquired by this federate");
      }
      object.knowers.erase(member.handle);
      echo(member, call);
      return review(object);
    }
    case Verb::request_update:
    case Verb::request_class_update:
      return request_updates(member, call);
    case Verb::query_transport: {
      const Object& object = known_object(member, call);
      require_attribute(fom_, object.knowers.at(member.handle).type, call.other);
      const Carriage carriage = object.owner_of(call.other) == 0
                                    ? fom_.objects.field(call.other).carriage
                                    : object.holdings.at(call.other).carriage;
      return send(member, {.verb = Verb::transport_is,
                           .subject = call.subject,
                           .other = call.other,
                           .number = static_cast<std::uint64_t>(carriage.transport)});
    }
    case Verb::query_interaction_transport: {
      Carriage carriage = interaction_class(fom_, call.subject).carriage;
      const Member* other = world_.find_member(call.federate);
      if (other != nullptr && other->published_interactions.contains(call.subject))
        carriage = other->published_interactions.at(call.subject);
      return send(member, {.verb = Verb::interaction_transport_is,
                           .subject = call.subject,
                           .federate = call.federate,
                           .number = static_cast<std::uint64_t>(carriage.transport)});
    }
    default:
      return change_carriage(member, call);
  }
}

// All or none.
void Execution::reserve_names(Member& member, const Act& call) {
  const std::vector<std::string> names = names_of(call.values);
  if (names.empty()) throw Violation("NameSetWasEmpty", "there is no name to reserve");
  bool free = true;
  for (const std::string& name : names) {
    if (name.empty() || is_rtis_name(name)) {
      throw Violation("IllegalName",
                      fmt::format(R"(the name "{}" is empty or starts with "HLA")", name));
    }
    free = free && !world_.reservations.contains(name) && !world_.object_names.contains(name);
  }
  if (free) {
    for (const std::string& name : names) world_.reservations[name] = member.handle;
  }
  send(member, {.verb = free ? Verb::names_reserved : Verb::names_refused,
                .flags = static_cast<std::uint16_t>(call.flags & kYes),
                .values = call.values});
}

void Execution::register_object(Member& member, const Act& call) {
  const Class& type = object_class(fom_, call.other);
  const auto published = member.published.find(call.other);
  if (published == member.published.end()) {
    throw Violation("ObjectClassNotPublished",
                    fmt::format(R"(this federate does not publish "{}")", type.path));
  }
  if (world_.object_names.contains(call.text) || world_.objects.contains(call.subject)) {
    throw Violation("ObjectInstanceNameInUse", fmt::format(R"("{}" exists already)", call.text));
  }
  require_pairs(member, call.other, call);
  for (const auto& [attribute, region] : pairs_of(call)) {
    if (!published->second.contains(attribute))
      refuse_attribute("AttributeNotPublished", fom_, attribute, type.path, "is not published");
  }
  world_.registered[member.name] = call.subject & 0xffff'ffff;
  Object& object = add_object({call.subject, call.other, member.handle, call.text, {}, {}});
  object.knowers[member.handle].type = call.other;
  ++member.ledger.registered;
  for (const Handle attribute : published->second) {
    object.holdings[attribute].owner = member.handle;
    object.holdings[attribute].carriage = fom_.objects.field(attribute).carriage;
  }
  if (call.has(kWithRegions | kYes)) echo(member, call);
  associate(member, object, call);
}

Object& Execution::add_object(Object object) {
  world_.instances[object.type].insert(object.handle);
  world_.object_names[object.name] = object.handle;
  const Handle handle = object.handle;
  return world_.objects[handle] = std::move(object);
}

Object Execution::take_object(Handle handle) {
  Object object = std::move(world_.objects.extract(handle).mapped());
  world_.instances[object.type].erase(handle);
  world_.object_names.erase(object.name);
  for (const auto& [attribute, holding] : object.holdings) {
    for (const Handle region : holding.regions) world_.regions.at(region).objects.erase(handle);
  }
  return object;
}

void Execution::request_updates(const Member& member, const Act& call) {
  std::vector<Handle> objects{call.subject};
  std::map<Handle, Interest> asked;
  if (call.verb == Verb::request_update) {
    known_object(member, call);
  } else {
    object_class(fom_, call.subject);
    objects = instances_of(call.subject);
  }
  if (call.has(kWithRegions)) {
    require_pairs(member, call.subject, call);
    for (const auto& [attribute, region] : pairs_of(call)) asked[attribute].regions[region] = true;
  } else {
    for (const Handle attribute : call.handles) {
      if (call.verb != Verb::request_update) require_attribute(fom_, call.subject, attribute);
      asked[attribute].regions[0] = true;
    }
  }
  for (const Handle handle : objects) {
    Notices owners;
    for (const auto& [attribute, holding] : world_.objects.at(handle).holdings) {
      const auto interest = asked.find(attribute);
      if (interest != asked.end() && holding.owner != member.handle &&
          meets(interest->second, holding.regions)) {
        owners[holding.owner].push_back(attribute);
      }
    }
    send_each(owners, {.verb = Verb::provide_update, .subject = handle, .tag = call.tag});
  }
}

void Execution::change_carriage(Member& member, const Act& call) {
  const bool of_order = call.verb >= Verb::change_order;
  const bool of_object = call.verb == Verb::change_order || call.verb == Verb::change_transport;
  std::vector<Carriage*> carriages;
  if (of_object) {
    Object& object = known_object(member, call, true);
    for (const Handle each : call.handles) carriages.push_back(&object.holdings.at(each).carriage);
  } else {
    const Class& type = interaction_class(fom_, call.subject);
    if (!member.published_interactions.contains(call.subject)) {
      throw Violation("InteractionClassNotPublished",
                      fmt::format(R"(this federate does not publish "{}")", type.path));
    }
    carriages.push_back(&member.published_interactions[call.subject]);
  }
  if (of_order) {
    const Order order = to_order(call.number);
    for (Carriage* carriage : carriages) carriage->order = order;
    return echo(member, call);
  }
  const Transport transport = to_transport(call.number);
  for (Carriage* carriage : carriages) carriage->transport = transport;
  send(member, {.verb = of_object ? Verb::transport_changed : Verb::interaction_transport_changed,
                .subject = call.subject,
                .number = call.number,
                .handles = call.handles});
}

Object& Execution::known_object(const Member& member, const Act& call, bool owned) {
  const auto found = world_.objects.find(call.subject);
  if (found == world_.objects.end() || !found->second.knowers.contains(member.handle))
    refuse_unknown_object(call.subject);
  Object& object = found->second;
  if (call.verb == Verb::associate || call.verb == Verb::unassociate) return object;
  for (const Handle attribute : call.handles)
    require_attribute(fom_, object.knowers.at(member.handle).type, attribute);
  for (const Handle attribute : call.handles) {
    if (owned && object.owner_of(attribute) != member.handle)
      refuse_attribute("AttributeNotOwned", fom_, attribute, object.name, "is not this federate's");
  }
  return object;
}

// With those of its subclasses.
std::vector<Handle> Execution::instances_of(Handle type) const {
  std::vector<Handle> all;
  for (const auto& [registered, handles] : world_.instances) {
    if (fom_.objects.is_a(registered, type)) all.insert(all.end(), handles.begin(), handles.end());
  }
  return all;
}

}  // namespace tactus::protocols::hla
