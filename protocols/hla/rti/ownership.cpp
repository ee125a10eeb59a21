// The part of an execution that passes attributes from one federate to another.
#include <algorithm>
#include <functional>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

using Offer = Holding::Offer;

const Claim* claim_of(const Object& object, Handle attribute, Handle federate) {
  const auto holding = object.holdings.find(attribute);
  if (holding == object.holdings.end()) return nullptr;
  const auto found = std::ranges::find(holding->second.claims, federate, &Claim::federate);
  return found == holding->second.claims.end() ? nullptr : &*found;
}

bool publishes(const Member& member, Handle type, Handle attribute) {
  const auto published = member.published.find(type);
  return published != member.published.end() && published->second.contains(attribute);
}

}  // namespace

void Execution::manage_ownership(Member& member, const Act& call, Act& answer) {
  const Verb verb = call.verb;
  const bool as_owner = verb != Verb::acquire && verb != Verb::acquire_if_available &&
                        verb != Verb::cancel_acquisition;
  Object& object = known_object(member, call, as_owner);
  const auto forbid = [&](const char* exception, const char* cause, const auto& broken) {
    for (const Handle attribute : call.handles) {
      if (broken(attribute)) refuse_attribute(exception, fom_, attribute, object.name, cause);
    }
  };
  const auto is_offered = [&](Handle each) {
    return object.holdings.at(each).offer != Offer::none;
  };
  const auto is_unclaimed = [&](Handle each) { return object.holdings.at(each).claims.empty(); };
  if (verb == Verb::confirm_divestiture || verb == Verb::cancel_offer) {
    forbid("AttributeDivestitureWasNotRequested", "is not being divested", std::not_fn(is_offered));
  }

  switch (verb) {
    case Verb::divest:
      return give_up(member, object, call.handles);
    case Verb::offer:
      forbid("AttributeAlreadyBeingDivested", "is being divested already", is_offered);
      for (const Handle attribute : call.handles) {
        object.holdings.at(attribute).offer = Offer::open;
        object.holdings.at(attribute).offer_tag = call.tag;
      }
      return negotiate(object);
    case Verb::confirm_divestiture:
      forbid("NoAcquisitionPending", "is wanted by nobody", is_unclaimed);
      return give_up(member, object, call.handles, &call.tag);
    case Verb::deny_release:
      return refuse_claims(object, call.handles, true);
    case Verb::divest_if_wanted:
      answer.handles = call.handles;
      std::erase_if(answer.handles, is_unclaimed);
      return give_up(member, object, answer.handles);
    case Verb::cancel_offer: {
      refuse_claims(object, call.handles, false);
      std::map<std::string, Notices> by_tag;
      for (const Handle attribute : call.handles) {
        Holding& holding = object.holdings.at(attribute);
        holding.offer = Offer::none;
        holding.offered_to.clear();
        if (!holding.claims.empty())
          by_tag[holding.claims.front().tag][member.handle].push_back(attribute);
      }
      for (const auto& [tag, owner] : by_tag)
        send_each(owner, {.verb = Verb::release_ownership, .subject = object.handle, .tag = tag});
      return;
    }
    case Verb::cancel_acquisition:
      forbid("AttributeAlreadyOwned", "is this federate's by now",
             [&](Handle each) { return object.owner_of(each) == member.handle; });
      forbid("AttributeAcquisitionWasNotRequested", "is not being acquired", [&](Handle each) {
        const Claim* claim = claim_of(object, each, member.handle);
        return claim == nullptr || claim->if_available;
      });
      withdraw_claims(object, member.handle, call.handles);
      return send_each({{member.handle, call.handles}},
                       {.verb = Verb::acquisition_cancelled, .subject = object.handle});
    case Verb::query_owner:
    case Verb::is_owner:
      require_attribute(fom_, object.knowers.at(member.handle).type, call.other);
      // The mirror says yes once the federate has been given the callback that makes it the owner.
      if (call.has(kYes) && object.owner_of(call.other) == member.handle) answer.flags = kYes;
      if (verb == Verb::is_owner) return;
      return send(member, {.verb = Verb::owner_is,
                           .subject = object.handle,
                           .other = call.other,
                           .federate = object.owner_of(call.other)});
    default:
      break;
  }
  const Handle type = object.knowers.at(member.handle).type;
  if (!member.published.contains(type)) {
    throw Violation("ObjectClassNotPublished",
                    "this federate does not publish \"" + fom_.objects[type].path + '"');
  }
  forbid("AttributeNotPublished", "is not published by this federate",
         [&](Handle each) { return !publishes(member, type, each); });
  forbid("FederateOwnsAttributes", "is this federate's already",
         [&](Handle each) { return object.owner_of(each) == member.handle; });
  forbid("AttributeAlreadyBeingAcquired", "is being acquired already", [&](Handle each) {
    const Claim* claim = claim_of(object, each, member.handle);
    return verb == Verb::acquire_if_available && claim != nullptr && !claim->if_available;
  });
  acquire(member, object, call);
}

void Execution::acquire(Member& member, Object& object, const Act& call) {
  const bool if_available = call.verb == Verb::acquire_if_available;
  Notices unavailable;
  Notices owners;
  for (const Handle attribute : call.handles) {
    Holding& holding = object.holdings[attribute];
    const bool held = holding.owner != 0 && holding.offer == Offer::none;
    if (held && (if_available || holding.owner == kRti)) {
      unavailable[member.handle].push_back(attribute);
      continue;
    }
    if (held) owners[holding.owner].push_back(attribute);
    auto claim = std::ranges::find(holding.claims, member.handle, &Claim::federate);
    if (claim == holding.claims.end()) claim = holding.claims.emplace(claim);
    *claim = {member.handle, if_available, call.tag};
  }
  send_each(unavailable, {.verb = Verb::unavailable, .subject = object.handle});
  send_each(owners, {.verb = Verb::release_ownership, .subject = object.handle, .tag = call.tag});
  negotiate(object);
}

// They stay on offer, with no owner, until somebody takes them.
void Execution::give_up(Member& member, Object& object, const std::vector<Handle>& attributes,
                        const std::string* tag) {
  for (const Handle attribute : attributes) {
    Holding& holding = object.holdings.at(attribute);
    dissociate(object, holding, Handles(holding.regions));
    holding.owner = 0;
    holding.offer = Offer::open;
    holding.offered_to.insert(member.handle);
    holding.advice.reset();
    if (tag != nullptr) holding.claims.front().tag = *tag;
  }
  send_each({{member.handle, attributes}}, {.verb = Verb::lost, .subject = object.handle});
  negotiate(object);
  review(object);
}

void Execution::withdraw_claims(Object& object, Handle federate,
                                const std::vector<Handle>& attributes) {
  for (const Handle attribute : attributes) {
    Holding& holding = object.holdings.at(attribute);
    std::erase_if(holding.claims, [&](const Claim& each) { return each.federate == federate; });
    if (holding.offer != Offer::none) holding.offered_to.insert(federate);
    if (holding.claims.empty() && holding.offer == Offer::to_confirm) holding.offer = Offer::open;
  }
}

// All, or those that were made only if the attribute was available.
void Execution::refuse_claims(Object& object, const std::vector<Handle>& attributes, bool all) {
  Notices refused;
  for (const Handle attribute : attributes) {
    Holding& holding = object.holdings.at(attribute);
    std::erase_if(holding.claims, [&](const Claim& claim) {
      if (all || claim.if_available) refused[claim.federate].push_back(attribute);
      return all || claim.if_available;
    });
    if (holding.claims.empty() && holding.offer == Offer::to_confirm) holding.offer = Offer::open;
  }
  send_each(refused, {.verb = Verb::unavailable, .subject = object.handle});
}

// Takes each attribute's next step: what has no owner goes to the first that claims it, an owner
// that offers is asked to confirm, and what nobody claims is offered once to each that could own
// it.
void Execution::negotiate(Object& object) {
  std::map<std::pair<Verb, std::string>, Notices> news;  // By callback and tag.
  std::vector<Handle> passed;
  for (auto& [attribute, holding] : object.holdings) {
    if (holding.owner == 0 && !holding.claims.empty()) {
      std::vector<Claim> claims = std::move(holding.claims);
      news[{Verb::acquired, claims[0].tag}][claims[0].federate].push_back(attribute);
      holding = {};
      holding.owner = claims[0].federate;
      holding.carriage = fom_.objects.field(attribute).carriage;
      holding.claims.assign(claims.begin() + 1, claims.end());
      const auto next = std::ranges::find(holding.claims, false, &Claim::if_available);
      if (next != holding.claims.end())
        news[{Verb::release_ownership, next->tag}][holding.owner].push_back(attribute);
      passed.push_back(attribute);
    } else if (holding.offer == Offer::open && !holding.claims.empty()) {
      holding.offer = Offer::to_confirm;
      news[{Verb::confirm_offer, ""}][holding.owner].push_back(attribute);
    } else if (holding.offer == Offer::open) {
      for (const auto& [federate, knower] : object.knowers) {
        if (federate != holding.owner &&
            publishes(world_.members.at(federate), knower.type, attribute) &&
            holding.offered_to.insert(federate).second) {
          news[{Verb::assume_ownership, holding.offer_tag}][federate].push_back(attribute);
        }
      }
    }
  }
  for (const auto& [callback, notices] : news)
    send_each(notices, {.verb = callback.first, .subject = object.handle, .tag = callback.second});
  if (passed.empty()) return;
  refuse_claims(object, passed, false);
  review(object);
}

}  // namespace tactus::protocols::hla
