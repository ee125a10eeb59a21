// The part of the mirror that checks and completes calls.
#include <fmt/core.h>

#include "protocols/hla/federate/mirror.hpp"
#include "protocols/hla/packing.hpp"
#include "protocols/messages/payload.hpp"

namespace tactus::protocols::hla {
namespace {

// After so many advances under one lease the federate asks again, so that it cannot outrun the RTI.
constexpr std::uint32_t kMostUsesOfALease = 512;
// Nor can it by sending: it waits for an answer after this weight, and the RTI may put that off.
constexpr std::uint64_t kMostUnconfirmed = std::uint64_t{1} << 20;

bool goes_on_in_a_pause(Verb verb) {
  return verb == Verb::resign || (verb >= Verb::request_save && verb <= Verb::query_restore) ||
         verb > Verb::set_switch;
}

// Through the MOM.
bool ends_anothers_pause(const Fom& fom, const Act& call) {
  if (call.verb != Verb::send_interaction || !fom.interactions.defines(call.subject)) return false;
  const std::string& name = fom.interactions[call.subject].name;
  return name == "HLAresignFederationExecution" || name == "HLAfederateSaveBegun" ||
         name == "HLAfederateSaveComplete" || name == "HLAfederateRestoreComplete";
}

bool names_an_object(Verb verb) {
  switch (verb) {
    case Verb::forget_object:
    case Verb::request_update:
    case Verb::query_transport:
    case Verb::change_order:
    case Verb::associate:
    case Verb::unassociate:
    case Verb::get_update_rate:
      return true;
    default:
      return verb >= Verb::divest && verb <= Verb::is_owner;
  }
}

Order order_of(const std::map<Handle, Order>& changed, Handle handle, Carriage usual) {
  const auto found = changed.find(handle);
  return found == changed.end() ? usual.order : found->second;
}

// A change of transportation lasts until the federate has been given its confirmation.
void require_no_change_under_way(const Act& call, const std::deque<Act>& callbacks) {
  const bool of_object = call.verb == Verb::change_transport;
  const Verb confirmation =
      of_object ? Verb::transport_changed : Verb::interaction_transport_changed;
  for (const Act& waiting : callbacks) {
    if (waiting.verb != confirmation || waiting.subject != call.subject) continue;
    if (of_object &&
        std::ranges::find_first_of(waiting.handles, call.handles) == waiting.handles.end())
      continue;
    throw Violation(
        of_object ? "AttributeAlreadyBeingChanged" : "InteractionClassAlreadyBeingChanged",
        "the callback that confirms the last change has not come yet");
  }
}

}  // namespace

Dispatch Mirror::prepare(Act& call, bool hurried) {
  const Dispatch dispatch = check_and_complete(call, hurried);
  if (!is_throttled(call.verb)) return dispatch;
  unconfirmed_ += weight(call);
  if (dispatch != Dispatch::ask && unconfirmed_ <= kMostUnconfirmed) return dispatch;
  unconfirmed_ = 0;
  return Dispatch::ask;
}

Dispatch Mirror::check_and_complete(Act& call, bool hurried) {
  if (call.values.packed.size() + call.tag.size() > kLargestPayload)
    throw Violation("RTIinternalError", "the values and the tag of a call may have 256 MiB in all");
  if (call.verb <= Verb::join) return Dispatch::ask;
  const Clock& time = clock();
  if (pause_ != Pause::none && !goes_on_in_a_pause(call.verb) && !ends_anothers_pause(*fom_, call))
    require_running();
  switch (call.verb) {
    case Verb::register_object:
      return prepare_registration(call);
    case Verb::update:
      return prepare_update(call);
    case Verb::send_interaction:
      return prepare_interaction(call);
    case Verb::delete_object:
      return prepare_deletion(call);
    case Verb::advance:
      return prepare_advance(call, hurried);
    case Verb::retract:
      check_retraction(call);
      break;
    case Verb::change_transport:
      object(call.subject);
      [[fallthrough]];
    case Verb::change_interaction_transport:
      require_no_change_under_way(call, callbacks_);
      break;
    case Verb::is_owner:
      if (object(call.subject).owned.contains(call.other)) call.flags |= kYes;
      break;
    case Verb::save_begun:
      if (pause_ != Pause::none) break;
      throw Violation("SaveNotInitiated", "this federate has not been told to save");
    case Verb::restore_complete:
      if (pause_ != Pause::none) break;
      throw Violation("RestoreNotRequested", "this federate has not been told to restore");
    case Verb::save_complete: {
      Packer pack;
      pack(state_);
      call.tag = std::move(pack.bytes);
      break;
    }
    default:
      if (names_an_object(call.verb)) object(call.subject);
  }
  time.check(call);
  return Dispatch::ask;
}

Dispatch Mirror::prepare_registration(Act& call) {
  const Class& type = object_class(*fom_, call.other);
  const auto published = state_.published.find(call.other);
  if (published == state_.published.end()) {
    throw Violation("ObjectClassNotPublished",
                    fmt::format(R"(this federate does not publish "{}")", type.path));
  }
  if (!call.has(kYes)) {
    call.text = fmt::format("HLAobject_{}_{}", state_.name, state_.registered + 1);
  } else if (state_.names.contains(call.text)) {
    throw Violation("ObjectInstanceNameInUse", fmt::format(R"("{}" exists already)", call.text));
  } else if (!state_.reserved.contains(call.text)) {
    throw Violation("ObjectInstanceNameNotReserved",
                    fmt::format(R"(this federate has not reserved the name "{}")", call.text));
  }
  call.subject = state_.federate << 32 | ++state_.registered;
  // Only the RTI knows the regions, and whether an object that went to others still has the name.
  if (call.has(kWithRegions | kYes)) return Dispatch::ask;
  note(call);
  return Dispatch::tell;
}

Dispatch Mirror::prepare_update(Act& call) {
  const Object& updated = object(call.subject);
  bool ordered = false;
  for (const auto [attribute, bytes] : call.values) {
    if (!updated.owned.contains(attribute)) {
      require_attribute(*fom_, updated.type, attribute);
      refuse_attribute("AttributeNotOwned", *fom_, attribute, updated.name,
                       "is not this federate's");
    }
    const Carriage usual = fom_->objects.field(attribute).carriage;
    ordered = ordered || order_of(updated.orders, attribute, usual) == Order::timestamp;
  }
  return stamp(call, ordered);
}

Dispatch Mirror::prepare_interaction(Act& call) {
  const Class& type = interaction_class(*fom_, call.subject);
  if (!state_.published_interactions.contains(call.subject)) {
    throw Violation("InteractionClassNotPublished",
                    fmt::format(R"(this federate does not publish "{}")", type.path));
  }
  for (const auto entry : call.values) require_parameter(*fom_, call.subject, entry.handle);
  const Order order = order_of(state_.interaction_orders, call.subject, type.carriage);
  const Dispatch dispatch = stamp(call, order == Order::timestamp);
  return call.has(kWithRegions) ? Dispatch::ask : dispatch;
}

Dispatch Mirror::prepare_deletion(Act& call) {
  const Object& deleted = object(call.subject);
  if (!deleted.owned.contains(kPrivilege)) {
    throw Violation(
        "DeletePrivilegeNotHeld",
        fmt::format(R"(this federate does not own the privilege to delete "{}")", deleted.name));
  }
  const Carriage usual = fom_->objects.field(kPrivilege).carriage;
  const Dispatch dispatch =
      stamp(call, order_of(deleted.orders, kPrivilege, usual) == Order::timestamp);
  forget(call.subject);
  return dispatch;
}

Dispatch Mirror::stamp(Act& call, bool ordered) {
  call.federate = state_.federate;
  call.number = 0;
  if (call.time == kNoTime) return Dispatch::tell;
  state_.clock.require_valid(call.time);
  if (!ordered || !state_.clock.regulating()) return Dispatch::tell;
  state_.clock.require_sendable(call.time);
  call.number = ++state_.serial;
  return Dispatch::keep;
}

Dispatch Mirror::prepare_advance(Act& call, bool hurried) {
  Clock& time = state_.clock;
  time.check(call);
  time.apply(call);
  if (hurried) call.flags |= kHurried;
  if (hurried && lease_ && previews_to_come_ == 0 && time.request->manner != Manner::flush) {
    std::deque<Act>& previews = lease_->previews;
    const Ticks target = time.request->target(previews.empty() ? kEndOfTime : previews[0].time);
    if (target <= lease_->through && ++lease_->uses <= kMostUsesOfALease) {
      for (; !previews.empty() && previews[0].time <= target; previews.pop_front())
        enqueue(std::move(previews[0]));
      enqueue({.verb = Verb::grant, .time = target});
      call.flags |= kLeased;
      return Dispatch::keep;
    }
  }
  lease_.reset();
  return Dispatch::tell;
}

void Mirror::check_retraction(const Act& call) const {
  state_.clock.require_regulating();
  if (call.federate != state_.federate || call.number - 1 >= state_.serial) {
    throw Violation("InvalidMessageRetractionHandle",
                    "it is of no message that this federate has sent in timestamp order");
  }
  if (state_.retracted.contains(call.number))
    throw Violation("MessageCanNoLongerBeRetracted", "the message has been retracted already");
}

}  // namespace tactus::protocols::hla
