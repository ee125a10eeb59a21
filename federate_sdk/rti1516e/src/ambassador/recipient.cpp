#include "federate_sdk/rti1516e/src/ambassador/recipient.hpp"

#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Time.h>
#include <cxxabi.h>

#include <cstdio>
#include <cstring>

#include "federate_sdk/rti1516e/src/text.hpp"
#include "protocols/hla/clock.hpp"

namespace rti1516e {

class FederateAmbassadorFriend {
 public:
  static std::weak_ptr<void> presence(const FederateAmbassador& of) { return of._presence; }
};

FederateAmbassador::FederateAmbassador() : _presence(std::make_shared<char>()) {}
FederateAmbassador::FederateAmbassador(const FederateAmbassador&) : FederateAmbassador() {}
FederateAmbassador::~FederateAmbassador() noexcept = default;

}  // namespace rti1516e

namespace tactus::standard {
namespace {

namespace core = protocols::hla;
using core::Verb;

void report(const std::string& cause) {
  std::fprintf(stderr, "tactus: a callback of the federate has thrown: %s\n", cause.c_str());
}

std::vector<std::wstring> names_in(const Act& callback) {
  std::vector<std::wstring> names;
  for (const auto entry : callback.values) names.push_back(widen(entry.bytes));
  return names;
}

FederationExecutionInformationVector executions_in(const Act& callback) {
  const std::vector<std::wstring> names = names_in(callback);
  FederationExecutionInformationVector all;
  for (std::size_t at = 0; at + 1 < names.size(); at += 2)
    all.emplace_back(names[at], names[at + 1]);
  return all;
}

FederateHandleSaveStatusPairVector save_statuses(const std::vector<Handle>& list) {
  FederateHandleSaveStatusPairVector all;
  for (std::size_t at = 0; at + 1 < list.size(); at += 2)
    all.emplace_back(as<FederateHandle>(list[at]), static_cast<SaveStatus>(list[at + 1]));
  return all;
}

FederateRestoreStatusVector restore_statuses(const std::vector<Handle>& list) {
  FederateRestoreStatusVector all;
  for (std::size_t at = 0; at + 2 < list.size(); at += 3) {
    all.emplace_back(as<FederateHandle>(list[at]), as<FederateHandle>(list[at + 1]),
                     static_cast<RestoreStatus>(list[at + 2]));
  }
  return all;
}

void tell_reservation(FederateAmbassador& federate, const Act& callback) {
  const std::vector<std::wstring> names = names_in(callback);
  const bool reserved = callback.verb == Verb::names_reserved;
  if (callback.has(core::kYes)) {
    const std::set<std::wstring> all(names.begin(), names.end());
    return reserved ? federate.multipleObjectInstanceNameReservationSucceeded(all)
                    : federate.multipleObjectInstanceNameReservationFailed(all);
  }
  return reserved ? federate.objectInstanceNameReservationSucceeded(names.at(0))
                  : federate.objectInstanceNameReservationFailed(names.at(0));
}

template <class Info>
Info info_of(const Act& message) {
  const auto producer = as<FederateHandle>(message.federate);
  if (!message.has(core::kWithRegions)) return {producer};
  return {producer, set_of<RegionHandle>(message.handles)};
}

}  // namespace

// The bytes are copied since programs cast them to their own types, which need alignment.
template <class Kind>
const typename ReusedMap<Kind>::Map& ReusedMap<Kind>::of(const core::Values& values) {
  while (!map_.empty()) spare_.push_back(map_.extract(map_.begin()));
  const auto cells = [](std::string_view bytes) { return bytes.size() / sizeof(Cell) + 1; };
  std::size_t needed = 0;
  for (const auto entry : values) needed += cells(entry.bytes);
  if (needed > cells_.size()) cells_.resize(needed);
  Cell* free = cells_.data();
  for (const auto [handle, bytes] : values) {
    typename Map::iterator entry;
    if (spare_.empty()) {
      entry = map_.try_emplace(map_.end(), as<Kind>(handle));
    } else {
      spare_.back().key() = as<Kind>(handle);
      entry = map_.insert(map_.end(), std::move(spare_.back()));
      spare_.pop_back();
    }
    entry->second.setDataPointer(std::memcpy(free, bytes.data(), bytes.size()), bytes.size());
    free += cells(bytes);
  }
  return map_;
}

Recipient::Recipient(FederateAmbassador& federate)
    : federate_(federate), presence_(FederateAmbassadorFriend::presence(federate)) {}

void Recipient::dismiss() {
  const std::lock_guard lock(mutex_);
  presence_.reset();
}

void Recipient::take(const Act& callback) {
  const std::lock_guard lock(mutex_);
  if (presence_.expired()) return;
  try {
    tell(callback);
  } catch (const Exception& error) {
    report(narrow(error.what()));
  } catch (const std::exception& error) {
    report(error.what());
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind&) {
    throw;  // The thread is being cancelled.
#endif
  } catch (...) {
    report("an exception of an unknown type");
  }
}

template <class Use>
void Recipient::with_time(const Act& callback, const Use& use) const {
  if (float_time) return use(HLAfloat64Time(core::TimeType::as_double(callback.time)));
  use(HLAinteger64Time(count(callback.time)));
}

void Recipient::tell(const Act& callback) {
  using Time = const LogicalTime&;
  if (callback.verb == Verb::grant)
    return with_time(callback, [this](Time time) { federate_.timeAdvanceGrant(time); });
  tag_.setData(callback.tag.data(), callback.tag.size());
  switch (callback.verb) {
    case Verb::reflect:
    case Verb::receive_interaction:
    case Verb::remove:
      return tell_message(callback);
    case Verb::regulating:
      return with_time(callback, [this](Time time) { federate_.timeRegulationEnabled(time); });
    case Verb::constrained:
      return with_time(callback, [this](Time time) { federate_.timeConstrainedEnabled(time); });
    case Verb::retraction:
      return federate_.requestRetraction(retraction_of(callback));
    default:
      if (callback.verb < Verb::start_registration) return tell_of_federation(callback);
      return tell_of_objects(callback);
  }
}

void Recipient::tell_message(const Act& message) {
  const OrderType sent = message.has(core::kSentOrdered) ? TIMESTAMP : RECEIVE;
  const OrderType received = message.has(core::kReceivedOrdered) ? TIMESTAMP : RECEIVE;
  const auto transport = static_cast<TransportationType>(message.other);
  // The three forms of each callback differ only in `timing`.
  const auto deliver = [&](const auto&... timing) {
    if (message.verb == Verb::reflect) {
      federate_.reflectAttributeValues(as<ObjectInstanceHandle>(message.subject),
                                       attributes_.of(message.values), tag_, sent, transport,
                                       timing..., info_of<SupplementalReflectInfo>(message));
    } else if (message.verb == Verb::receive_interaction) {
      federate_.receiveInteraction(as<InteractionClassHandle>(message.subject),
                                   parameters_.of(message.values), tag_, sent, transport, timing...,
                                   info_of<SupplementalReceiveInfo>(message));
    } else {
      federate_.removeObjectInstance(as<ObjectInstanceHandle>(message.subject), tag_, sent,
                                     timing..., as<FederateHandle>(message.federate));
    }
  };
  if (message.time == core::kNoTime) return deliver();
  with_time(message, [&](const LogicalTime& time) {
    if (sent == TIMESTAMP) return deliver(time, received, retraction_of(message));
    deliver(time, received);
  });
}

void Recipient::tell_of_federation(const Act& callback) {
  const std::wstring text = widen(callback.text);
  switch (callback.verb) {
    case Verb::connection_lost:
      return federate_.connectionLost(text);
    case Verb::executions:
      return federate_.reportFederationExecutions(executions_in(callback));
    case Verb::sync_point_registered:
      return federate_.synchronizationPointRegistrationSucceeded(text);
    case Verb::sync_point_refused:
      return federate_.synchronizationPointRegistrationFailed(
          text, static_cast<SynchronizationPointFailureReason>(callback.number));
    case Verb::sync_point_announced:
      return federate_.announceSynchronizationPoint(text, tag_);
    case Verb::synchronized:
      return federate_.federationSynchronized(text, set_of<FederateHandle>(callback.handles));
    case Verb::initiate_save:
      if (callback.time == core::kNoTime) return federate_.initiateFederateSave(text);
      return with_time(callback,
                       [&](const auto& time) { federate_.initiateFederateSave(text, time); });
    case Verb::saved:
      return federate_.federationSaved();
    case Verb::not_saved:
      return federate_.federationNotSaved(static_cast<SaveFailureReason>(callback.number));
    case Verb::save_status:
      return federate_.federationSaveStatusResponse(save_statuses(callback.handles));
    case Verb::restore_granted:
      return federate_.requestFederationRestoreSucceeded(text);
    case Verb::restore_refused:
      return federate_.requestFederationRestoreFailed(text);
    case Verb::restore_begun:
      return federate_.federationRestoreBegun();
    case Verb::initiate_restore:
      return federate_.initiateFederateRestore(text, widen(callback.tag),
                                               as<FederateHandle>(callback.federate));
    case Verb::restore_done:
      return federate_.federationRestored();
    case Verb::not_restored:
      return federate_.federationNotRestored(
          static_cast<core::Failure>(callback.number) == core::Failure::aborted
              ? RESTORE_ABORTED
              : static_cast<RestoreFailureReason>(callback.number));
    case Verb::restore_status:
      return federate_.federationRestoreStatusResponse(restore_statuses(callback.handles));
    default:
      return;
  }
}

void Recipient::tell_of_objects(const Act& callback) {
  const auto object = as<ObjectInstanceHandle>(callback.subject);
  const auto interaction = as<InteractionClassHandle>(callback.subject);
  const auto attribute = as<AttributeHandle>(callback.other);
  const auto other = as<FederateHandle>(callback.federate);
  const AttributeHandleSet attributes = set_of<AttributeHandle>(callback.handles);
  const auto transport = static_cast<TransportationType>(callback.number);
  const std::wstring text = widen(callback.text);
  switch (callback.verb) {
    case Verb::start_registration:
      return federate_.startRegistrationForObjectClass(as<ObjectClassHandle>(callback.subject));
    case Verb::stop_registration:
      return federate_.stopRegistrationForObjectClass(as<ObjectClassHandle>(callback.subject));
    case Verb::interactions_on:
      return federate_.turnInteractionsOn(interaction);
    case Verb::interactions_off:
      return federate_.turnInteractionsOff(interaction);
    case Verb::names_reserved:
    case Verb::names_refused:
      return tell_reservation(federate_, callback);
    case Verb::discover: {
      const auto type = as<ObjectClassHandle>(callback.other);
      if (!other.isValid()) return federate_.discoverObjectInstance(object, type, text);
      return federate_.discoverObjectInstance(object, type, text, other);
    }
    case Verb::in_scope:
      return federate_.attributesInScope(object, attributes);
    case Verb::out_of_scope:
      return federate_.attributesOutOfScope(object, attributes);
    case Verb::provide_update:
      return federate_.provideAttributeValueUpdate(object, attributes, tag_);
    case Verb::updates_on:
      if (text.empty()) return federate_.turnUpdatesOnForObjectInstance(object, attributes);
      return federate_.turnUpdatesOnForObjectInstance(object, attributes, text);
    case Verb::updates_off:
      return federate_.turnUpdatesOffForObjectInstance(object, attributes);
    case Verb::transport_changed:
      return federate_.confirmAttributeTransportationTypeChange(object, attributes, transport);
    case Verb::transport_is:
      return federate_.reportAttributeTransportationType(object, attribute, transport);
    case Verb::interaction_transport_changed:
      return federate_.confirmInteractionTransportationTypeChange(interaction, transport);
    case Verb::interaction_transport_is:
      return federate_.reportInteractionTransportationType(other, interaction, transport);
    case Verb::assume_ownership:
      return federate_.requestAttributeOwnershipAssumption(object, attributes, tag_);
    case Verb::confirm_offer:
      return federate_.requestDivestitureConfirmation(object, attributes);
    case Verb::acquired:
      return federate_.attributeOwnershipAcquisitionNotification(object, attributes, tag_);
    case Verb::unavailable:
      return federate_.attributeOwnershipUnavailable(object, attributes);
    case Verb::release_ownership:
      return federate_.requestAttributeOwnershipRelease(object, attributes, tag_);
    case Verb::acquisition_cancelled:
      return federate_.confirmAttributeOwnershipAcquisitionCancellation(object, attributes);
    case Verb::owner_is:
      if (!other.isValid()) return federate_.attributeIsNotOwned(object, attribute);
      if (callback.federate == core::kRti)
        return federate_.attributeIsOwnedByRTI(object, attribute);
      return federate_.informAttributeOwnership(object, attribute, other);
    default:
      return;
  }
}

}  // namespace tactus::standard
