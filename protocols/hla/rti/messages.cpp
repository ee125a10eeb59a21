// The part of an execution that routes updates, interactions and removals, and takes them back.
#include <algorithm>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

// The attributes of an update that travel alike make one message.
struct Part {
  bool ordered = false;
  Transport transport = Transport::reliable;
  const Handles* regions = nullptr;  // If they are conveyed.

  bool operator==(const Part& other) const {
    return ordered == other.ordered && transport == other.transport &&
           (regions == other.regions || *regions == *other.regions);
  }
};

// For the MOM, in which it counts once for each transport that it takes.
void count_update(Member& sender, Object& object, const Values& values) {
  unsigned counted = 0;
  for (const auto entry : values) {
    const auto holding = object.holdings.find(entry.handle);
    if (holding == object.holdings.end() || holding->second.owner != sender.handle) continue;
    const Transport transport = holding->second.carriage.transport;
    const unsigned before = std::exchange(counted, counted | static_cast<unsigned>(transport));
    if (counted != before) sender.ledger.updates.add(object.type, transport);
  }
  if (counted != 0 && !std::exchange(object.knowers.at(sender.handle).has_updated, true))
    ++sender.ledger.updated[object.type];
}

void convey(Act& message, const Handles& regions) {
  message.flags |= kWithRegions;
  message.handles.assign(regions.begin(), regions.end());
}

// Rids a deleted object of the federates and regions that have gone since.
void bring_up_to_date(Object& object, const World& world) {
  std::erase_if(object.knowers,
                [&](const auto& each) { return !world.members.contains(each.first); });
  for (auto& [attribute, holding] : object.holdings) {
    if (!object.knowers.contains(holding.owner)) holding = {};
    std::erase_if(holding.claims,
                  [&](const Claim& claim) { return !object.knowers.contains(claim.federate); });
    std::erase_if(holding.regions, [&](Handle each) { return !world.regions.contains(each); });
  }
}

// One that is deleted for `time` or later, which its other owners may update until then. Or null.
Object* object_until(World& world, Handle handle, Ticks time) {
  for (auto& [federate, member] : world.members) {
    for (auto& [stamp, object] : member.deleted) {
      if (object.handle != handle || stamp.first < time) continue;
      bring_up_to_date(object, world);
      return &object;
    }
  }
  return nullptr;
}

}  // namespace

// The mirror has checked it, but objects and attributes may have gone since.
void Execution::send_message(Member& member, Act& call) {
  const bool ordered = call.number != 0 && member.clock.regulating();
  if (call.time != kNoTime) member.clock.require_valid(call.time);
  if (ordered) member.clock.require_sendable(call.time);
  const Verb verb = call.verb;
  Act& message = call;
  message.flags = ordered ? kSentOrdered : 0;
  message.federate = member.handle;

  if (verb == Verb::send_interaction) {
    const Class& type = interaction_class(fom_, call.subject);
    for (const auto entry : call.values) require_parameter(fom_, call.subject, entry.handle);
    for (const Handle region : call.handles) require_region(member, verb, region, type.dimensions);
    const auto published = member.published_interactions.find(call.subject);
    if (published == member.published_interactions.end()) return;
    message.verb = Verb::receive_interaction;
    message.other = static_cast<Handle>(published->second.transport);
    member.ledger.interactions_sent.add(call.subject, published->second.transport);
    around_.witness.sent(member, message, nullptr);
    return route_interaction(std::move(message));
  }
  const auto found = world_.objects.find(call.subject);
  const bool exists = found != world_.objects.end();
  if (verb == Verb::update) {
    Object* object = exists ? &found->second : object_until(world_, call.subject, call.time);
    if (object == nullptr) return;
    message.verb = Verb::reflect;
    count_update(member, *object, message.values);
    return route_update(*object, std::move(message));
  }
  if (!exists || found->second.owner_of(kPrivilege) != member.handle) return;
  message.verb = Verb::remove;
  ++member.ledger.deleted;
  around_.witness.sent(member, message, &found->second);
  Object object = remove_object(call.subject, message);
  if (ordered) member.deleted[{message.time, message.number}] = std::move(object);
}

void Execution::route_update(Object& object, Act&& message) {
  const auto part_of = [&](Handle attribute, bool with_regions) -> std::optional<Part> {
    const auto found = object.holdings.find(attribute);
    if (found == object.holdings.end() || found->second.owner != message.federate) return {};
    const Holding& holding = found->second;
    return Part{message.has(kSentOrdered) && holding.carriage.order == Order::timestamp,
                holding.carriage.transport, with_regions ? &holding.regions : nullptr};
  };
  // Calls `take` with a message for each part of the attributes that `wants` lets through.
  std::vector<std::pair<Part, Values>> parts;
  const auto split = [&](bool with_regions, const auto& wants, const auto& take) {
    parts.clear();
    for (const auto [attribute, bytes] : message.values) {
      const auto part = part_of(attribute, with_regions);
      if (!part || !wants(attribute)) continue;
      auto same = std::ranges::find(parts, *part, &std::pair<Part, Values>::first);
      if (same == parts.end()) same = parts.insert(same, {*part, {}});
      same->second.add(attribute, bytes);
    }
    for (auto& [part, values] : parts) {
      Act one{.verb = Verb::reflect,
              .flags = part.ordered ? kSentOrdered : std::uint16_t{0},
              .subject = object.handle,
              .other = static_cast<Handle>(part.transport),
              .federate = message.federate,
              .number = part.ordered ? message.number : 0,
              .time = message.time,
              .tag = message.tag,
              .values = std::move(values),
              .origin = object.type};
      if (with_regions && !part.regions->empty()) convey(one, *part.regions);
      take(std::move(one));
    }
  };

  const Member* sender = world_.find_member(message.federate);
  if (sender != nullptr && around_.witness.follows_updates()) {
    split(
        false, [](Handle) { return true; },
        [&](const Act& one) { around_.witness.sent(*sender, one, &object); });
  }
  for (auto& known : object.knowers) {
    if (known.first == message.federate) continue;
    Member& receiver = world_.members.at(known.first);
    split(
        receiver.has(Switch::convey_regions),
        [&](Handle each) {
          return wants_now(receiver, known.second, each, object.holdings.at(each));
        },
        [&](Act&& one) {
          if (!std::exchange(known.second.has_reflected, true))
            ++receiver.ledger.reflected[object.type];
          time_.deliver(receiver, std::move(one));
        });
  }
}

// An update rate thins out only what is sent with best effort.
bool Execution::wants_now(const Member& member, Knower& knower, Handle attribute,
                          const Holding& holding) {
  const Interest* interest = interest_of(member, knower.type, attribute);
  if (interest == nullptr || !meets(*interest, holding.regions)) return false;
  if (interest->rate.empty() || holding.carriage.transport == Transport::reliable) return true;
  around_.witness.unrepeatable(member, "has an update rate, which follows the wall clock");
  const auto [last, first] = knower.reflected_at.try_emplace(attribute, now_);
  if (!first && (now_ - last->second) * fom_.update_rates.at(interest->rate) < 1) return false;
  last->second = now_;
  return true;
}

// Each gets it as the nearest class that it subscribes to, with that class's parameters.
void Execution::route_interaction(Act&& message) {
  const Handles regions(message.handles.begin(), message.handles.end());
  message.handles.clear();
  message.origin = message.subject;
  const auto deliver = [&](Member& receiver, Handle type, Act&& one) {
    if (type != one.subject) {
      one.subject = type;
      one.values = one.values.those([&](Handle each) { return fom_.interactions[type].has(each); });
    }
    if (!regions.empty() && receiver.has(Switch::convey_regions)) convey(one, regions);
    time_.deliver(receiver, std::move(one));
  };
  // The last receiver gets the message itself, and the others copies.
  std::pair<Member*, Handle> last{};
  for (auto& [handle, member] : world_.members) {
    if (handle == message.federate) continue;
    Handle type = message.subject;
    for (; type != 0; type = fom_.interactions[type].parent) {
      const auto found = member.subscribed_interactions.find(type);
      if (found != member.subscribed_interactions.end() && meets(found->second, regions)) break;
    }
    // The MOM stays hidden from one who subscribes to the root class.
    if (type == 0 || (message.federate == kRti && fom_.interactions[type].parent == 0)) continue;
    if (last.first != nullptr) deliver(*last.first, last.second, Act(message));
    last = {&member, type};
  }
  if (last.first != nullptr) deliver(*last.first, last.second, std::move(message));
}

// Updates that still wait in queues are complete, so they need the object no more.
Object Execution::remove_object(Handle handle, const Act& message, std::optional<Ticks> at) {
  Object object = take_object(handle);
  for (const auto& [federate, knower] : object.knowers) {
    if (federate == message.federate) continue;
    Member& receiver = world_.members.at(federate);
    if (at && receiver.clock.constrained()) {
      time_.deliver_at(receiver, Act(message), *at);
    } else {
      time_.deliver(receiver, Act(message));
    }
  }
  return object;
}

void Execution::retract(Member& member, const Act& call) {
  const Stamp stamp{call.time, call.number};
  const Handles told = member.exposed[stamp];
  time_.retract(member, stamp);
  around_.witness.retracted(member, call.number);
  echo(member, call);
  auto deleted = member.deleted.extract(stamp);
  if (deleted.empty() || world_.object_names.contains(deleted.mapped().name)) return;

  // The object is back, less what has gone in the meantime. Whoever has removed it discovers it
  // again.
  Object& object = add_object(std::move(deleted.mapped()));
  for (const Handle federate : told) object.knowers.erase(federate);
  bring_up_to_date(object, world_);
  Act regained{.verb = Verb::regained,
               .subject = object.handle,
               .other = object.knowers.at(member.handle).type,
               .text = object.name};
  for (auto& [attribute, holding] : object.holdings) {
    if (holding.owner == member.handle) {
      regained.handles.push_back(attribute);
      holding.carriage.order = fom_.objects.field(attribute).carriage.order;
    }
    for (const Handle each : holding.regions) world_.regions.at(each).objects.insert(object.handle);
  }
  send(member, std::move(regained));
  review(object);
}

}  // namespace tactus::protocols::hla
