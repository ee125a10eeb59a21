// The part of an execution that keeps what federates publish and subscribe to.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

// Attributes with their regions, where 0 is the default one.
std::vector<std::pair<Handle, Handle>> subscriptions_in(const Act& call) {
  if (call.has(kWithRegions)) return pairs_of(call);
  std::vector<std::pair<Handle, Handle>> pairs;
  pairs.reserve(call.handles.size());
  for (const Handle attribute : call.handles) pairs.emplace_back(attribute, 0);
  return pairs;
}

bool wants_objects(const Member& member, const Fom& fom, Handle type, const Handles& attributes) {
  return std::ranges::any_of(member.subscribed, [&](const auto& subscription) {
    return fom.objects.is_a(type, subscription.first) &&
           std::ranges::any_of(subscription.second, [&](const auto& each) {
             return attributes.contains(each.first) && each.second.is_active();
           });
  });
}

bool wants_interactions(const Member& member, const Fom& fom, Handle type) {
  return std::ranges::any_of(member.subscribed_interactions, [&](const auto& each) {
    return fom.interactions.is_a(type, each.first) && each.second.is_active();
  });
}

}  // namespace

void Execution::declare(Member& member, const Act& call) {
  const bool of_objects = call.verb == Verb::publish || call.verb == Verb::unpublish ||
                          call.verb == Verb::subscribe || call.verb == Verb::unsubscribe;
  if (!of_objects) {
    declare_interaction(member, call);
    return advise_publishers();
  }
  object_class(fom_, call.subject);
  if (call.has(kWithRegions)) {
    require_pairs(member, call.subject, call);
  } else {
    for (const Handle attribute : call.handles) require_attribute(fom_, call.subject, attribute);
  }
  if (call.verb == Verb::publish) {
    member.published[call.subject].insert(call.handles.begin(), call.handles.end());
    member.published[call.subject].insert(kPrivilege);
  }
  if (call.verb == Verb::unpublish) unpublish(member, call);
  if (call.verb == Verb::subscribe) subscribe(member, call);
  if (call.verb == Verb::unsubscribe) unsubscribe(member, call);
  tell_declared(member, call.subject);
  advise_publishers();
  for (const Handle handle : instances_of(call.subject)) {
    Object& object = world_.objects.at(handle);
    review(object, member);
    advise_owners(object);
    negotiate(object);
  }
}

// The privilege to delete goes with the last of the other attributes.
void Execution::unpublish(Member& member, const Act& call) {
  const auto published = member.published.find(call.subject);
  if (published == member.published.end()) return;
  Handles kept = call.has(kYes) ? Handles() : published->second;
  for (const Handle attribute : call.handles) kept.erase(attribute);
  if (!call.handles.empty() && kept == Handles{kPrivilege}) kept.clear();

  std::vector<std::pair<Object*, std::vector<Handle>>> losses;
  for (const Handle handle : instances_of(call.subject)) {
    Object& object = world_.objects.at(handle);
    const auto knower = object.knowers.find(member.handle);
    if (knower == object.knowers.end() || knower->second.type != call.subject) continue;
    losses.emplace_back(&object, std::vector<Handle>());
    for (const auto& [attribute, holding] : object.holdings) {
      if (kept.contains(attribute)) continue;
      if (holding.owner == member.handle) losses.back().second.push_back(attribute);
      if (std::ranges::count(holding.claims, member.handle, &Claim::federate) == 0) continue;
      refuse_attribute("OwnershipAcquisitionPending", fom_, attribute, object.name,
                       "is being acquired by this federate");
    }
  }
  published->second = kept;
  if (kept.empty()) member.published.erase(published);
  for (const auto& [object, attributes] : losses) give_up(member, *object, attributes);
}

void Execution::subscribe(Member& member, const Act& call) {
  const bool limited = fom_.update_rates.contains(call.text);
  if (!limited && !call.text.empty() && !call.text.starts_with("HLAdefault")) {
    throw Violation("InvalidUpdateRateDesignator",
                    fmt::format(R"(the FOM has no update rate "{}")", call.text));
  }
  for (const auto& [attribute, region] : subscriptions_in(call)) {
    Interest& interest = member.subscribed[call.subject][attribute];
    interest.regions[region] = call.has(kYes);
    interest.rate = limited ? call.text : "";
  }
}

// Without regions it ends only what was subscribed to without them.
void Execution::unsubscribe(Member& member, const Act& call) {
  auto& interests = member.subscribed[call.subject];
  for (const auto& [attribute, region] : subscriptions_in(call))
    interests[attribute].regions.erase(region);
  if (call.has(kYes)) {
    for (auto& [attribute, interest] : interests) interest.regions.erase(0);
  }
  std::erase_if(interests, [](const auto& each) { return each.second.regions.empty(); });
  if (interests.empty()) member.subscribed.erase(call.subject);
}

void Execution::tell_declared(Member& member, Handle type) {
  Act published{.verb = Verb::published, .subject = type};
  if (const auto found = member.published.find(type); found != member.published.end())
    published.handles.assign(found->second.begin(), found->second.end());
  send(member, std::move(published));
  Act subscribed{.verb = Verb::subscribed, .subject = type};
  if (const auto found = member.subscribed.find(type); found != member.subscribed.end()) {
    for (const auto& [attribute, interest] : found->second) subscribed.handles.push_back(attribute);
  }
  send(member, std::move(subscribed));
}

void Execution::declare_interaction(Member& member, const Act& call) {
  const Class& type = interaction_class(fom_, call.subject);
  if (call.verb == Verb::publish_interaction)
    member.published_interactions.emplace(call.subject, type.carriage);
  if (call.verb == Verb::unpublish_interaction) member.published_interactions.erase(call.subject);
  if (call.verb == Verb::publish_interaction || call.verb == Verb::unpublish_interaction)
    return echo(member, call);

  std::vector<Handle> regions{0};
  if (call.has(kWithRegions)) {
    regions = call.handles;
    for (const Handle region : regions) require_region(member, call.verb, region, type.dimensions);
  }
  Interest& interest = member.subscribed_interactions[call.subject];
  for (const Handle region : regions) {
    interest.regions.erase(region);
    if (call.verb == Verb::subscribe_interaction) interest.regions[region] = call.has(kYes);
  }
  const bool gone = interest.regions.empty();
  if (gone) member.subscribed_interactions.erase(call.subject);
  echo(member, {.verb = gone ? Verb::unsubscribe_interaction : Verb::subscribe_interaction,
                .subject = call.subject});
}

void Execution::advise_publishers() {
  const auto advise = [this](Member& member, const auto& published, Handles& relevant, Verb on,
                             Verb off, const auto& wants, bool for_the_rti_too) {
    std::erase_if(relevant, [&](Handle type) { return !published.contains(type); });
    for (const auto& publication : published) {
      const bool obeyed = for_the_rti_too && management_.obeys(publication.first);
      const bool wanted = obeyed || std::ranges::any_of(world_.members, [&](const auto& other) {
                            return other.first != member.handle && wants(other.second, publication);
                          });
      const Handle type = publication.first;
      if (wanted ? relevant.insert(type).second : relevant.erase(type) > 0)
        send(member, {.verb = wanted ? on : off, .subject = type});
    }
  };
  for (auto& [handle, member] : world_.members) {
    if (member.has(Switch::class_relevance)) {
      advise(
          member, member.published, member.relevant_classes, Verb::start_registration,
          Verb::stop_registration,
          [this](const Member& other, const auto& each) {
            return wants_objects(other, fom_, each.first, each.second);
          },
          false);
    }
    if (member.has(Switch::interaction_relevance)) {
      advise(
          member, member.published_interactions, member.relevant_interactions,
          Verb::interactions_on, Verb::interactions_off,
          [this](const Member& other, const auto& each) {
            return wants_interactions(other, fom_, each.first);
          },
          true);
    }
  }
}

}  // namespace tactus::protocols::hla
