// The part of an execution that says who discovers an object, and who wants which of its
// attributes.
#include <algorithm>
#include <iterator>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {

std::optional<bool> Execution::meets(const Interest& interest, const Handles& regions) const {
  std::optional<bool> active;
  const auto count_in = [&](Handle region) {
    const auto found = interest.regions.find(region);
    if (found != interest.regions.end()) active = found->second || active == true;
  };
  if (regions.empty()) {
    for (const auto& [region, is_active] : interest.regions) {
      if (is_active) return true;
      active = false;
    }
    return active;
  }
  count_in(0);
  for (const Handle region : regions) {
    // Either set may be by far the larger.
    const Handles& overlaps = world_.regions.at(region).overlaps;
    if (overlaps.size() < interest.regions.size()) {
      for (const Handle other : overlaps) count_in(other);
      continue;
    }
    for (const auto& [other, is_active] : interest.regions) {
      if (overlaps.contains(other)) count_in(other);
    }
  }
  return active;
}

const Interest* Execution::interest_of(const Member& member, Handle type, Handle attribute) const {
  const auto interests = member.subscribed.find(type);
  if (interests == member.subscribed.end()) return nullptr;
  const auto found = interests->second.find(attribute);
  return found == interests->second.end() ? nullptr : &found->second;
}

// The attributes that another owns, and that the member would reflect if it knew the object as
// `type`.
std::vector<Handle> Execution::scope_of(const Member& member, const Object& object,
                                        Handle type) const {
  std::vector<Handle> attributes;
  for (const auto& [attribute, holding] : object.holdings) {
    if (holding.owner == 0 || holding.owner == member.handle) continue;
    // So that the MOM's objects stay hidden from one who subscribes to the root class.
    if (holding.owner == kRti && attribute == kPrivilege) continue;
    const Interest* interest = interest_of(member, type, attribute);
    if (interest != nullptr && meets(*interest, holding.regions)) attributes.push_back(attribute);
  }
  return attributes;
}

void Execution::review(Object& object) {
  for (auto& [handle, member] : world_.members) review(object, member);
  advise_owners(object);
  negotiate(object);
}

void Execution::review(Object& object, Member& member) {
  if (!object.knowers.contains(member.handle)) discover(object, member);
  const auto found = object.knowers.find(member.handle);
  if (found == object.knowers.end() || !member.has(Switch::attribute_scope)) return;
  Handles& told = found->second.in_scope;
  const std::vector<Handle> scope = scope_of(member, object, found->second.type);
  Act entered{.verb = Verb::in_scope, .subject = object.handle};
  Act left{.verb = Verb::out_of_scope, .subject = object.handle};
  std::ranges::set_difference(scope, told, std::back_inserter(entered.handles));
  std::ranges::set_difference(told, scope, std::back_inserter(left.handles));
  told = {scope.begin(), scope.end()};
  if (!left.handles.empty()) send(member, std::move(left));
  if (!entered.handles.empty()) send(member, std::move(entered));
}

// As the nearest class that it subscribes to, once any attribute is in scope.
void Execution::discover(Object& object, Member& member) {
  Handle type = object.type;
  while (type != 0 && !member.subscribed.contains(type)) type = fom_.objects[type].parent;
  const std::vector<Handle> scope =
      type == 0 ? std::vector<Handle>() : scope_of(member, object, type);
  if (scope.empty()) return;
  object.knowers[member.handle].type = type;
  ++member.ledger.discovered;
  send(member, {.verb = Verb::discover,
                .subject = object.handle,
                .other = type,
                .federate = member.has(Switch::convey_producer) ? object.producer : 0,
                .text = object.name});
  if (!world_.auto_provide) return;
  Notices owners;
  for (const Handle attribute : scope) owners[object.owner_of(attribute)].push_back(attribute);
  send_each(owners, {.verb = Verb::provide_update, .subject = object.handle});
}

// The highest rate at which others actively want it, where the empty one is no limit.
std::optional<std::string> Execution::rate_wanted(const Object& object, Handle attribute) {
  const auto holding = object.holdings.find(attribute);
  if (holding == object.holdings.end()) return std::nullopt;
  std::optional<std::string> rate;
  for (const auto& [federate, knower] : object.knowers) {
    if (federate == holding->second.owner) continue;
    const Interest* interest = interest_of(world_.members.at(federate), knower.type, attribute);
    if (interest == nullptr || meets(*interest, holding->second.regions) != true) continue;
    if (interest->rate.empty()) return "";
    if (!rate || fom_.update_rates.at(interest->rate) > fom_.update_rates.at(*rate))
      rate = interest->rate;
  }
  return rate;
}

void Execution::advise_owners(Object& object) {
  std::map<std::optional<std::string>, Notices> changes;
  for (auto& [attribute, holding] : object.holdings) {
    const Member* owner = world_.find_member(holding.owner);
    if (owner == nullptr || !owner->has(Switch::attribute_relevance)) continue;
    const auto rate = rate_wanted(object, attribute);
    if (std::exchange(holding.advice, rate) != rate)
      changes[rate][holding.owner].push_back(attribute);
  }
  for (const auto& [rate, owners] : changes) {
    send_each(owners, {.verb = rate ? Verb::updates_on : Verb::updates_off,
                       .subject = object.handle,
                       .text = rate.value_or("")});
  }
}

}  // namespace tactus::protocols::hla
