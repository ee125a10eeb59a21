// What an act can be, and the fields that each uses. The numbers are on the wire and in saves, so a
// new verb goes at the end of its group.
//
// In the comments s is `subject`, o `other`, f `federate`, n `number`, t `time`, h `handles`, v
// `values`, and "yes" the flag kYes. After -> comes what the answer holds.
#pragma once

#include "protocols/messages/acts.hpp"

namespace tactus::protocols::hla {

inline constexpr std::uint16_t kYes = 1;
inline constexpr std::uint16_t kAsks = 2;     // The caller waits for an answer.
inline constexpr std::uint16_t kHurried = 4;  // An advance that would like a lease.
inline constexpr std::uint16_t kLeased = 8;   // An advance that the federate has granted itself.
inline constexpr std::uint16_t kSentOrdered = 16;  // In timestamp order, as is the next.
inline constexpr std::uint16_t kReceivedOrdered = 32;
inline constexpr std::uint16_t kWithRegions = 64;  // The service's form that takes regions.
// Done through the MOM. The mirror takes it in its turn among the callbacks, and tells nobody.
inline constexpr std::uint16_t kSilent = 128;

// The handle of a last value of `join`, which names the federate's computer.
inline constexpr Handle kHostName = 1;

// These have the numbers of the standard's C++ enums, and the last two those of its MOM.
enum class Resignation : std::uint8_t {
  divest,
  delete_objects,
  cancel_acquisitions,
  delete_then_divest,
  cancel_delete_divest,
  no_action,
};
enum class SaveStatus : std::uint8_t { none, instructed, saving, waiting };
enum class RestoreStatus : std::uint8_t { none, requested, to_begin, prepared, restoring, waiting };
// Why a save or a restore has failed.
enum class Failure : std::uint8_t { rti_unable, reported, resigned, rti_detected, time, aborted };
enum class Order : std::uint8_t { receive = 1, timestamp = 2 };
enum class Transport : std::uint8_t { reliable = 1, best_effort = 2 };

// timeAdvanceRequest, nextMessageRequest, each also with Available, and flushQueueRequest.
enum class Manner : std::uint8_t { to_time, to_time_available, next, next_available, flush };

enum class Switch : std::uint8_t {
  class_relevance,
  attribute_relevance,
  attribute_scope,
  interaction_relevance,
  convey_regions,
  convey_producer,
  auto_provide,
  service_reporting,
  exception_reporting,
};
constexpr std::uint32_t bit(Switch which) { return 1U << static_cast<unsigned>(which); }

// As an owner or a producer.
inline constexpr Handle kRti = 0x7fff'ffff;

// "Modules" are values that take turns: a name, and then its text. "Pairs" are handles that take
// turns: an attribute, and then a region. "Names" are values whose handles are 0.
enum class Verb : std::uint16_t {
  none = 0,

  // Calls that need no membership.
  create = 1,  // text execution, tag time type, v modules; yes if the first is a MIM
  destroy,     // text execution
  list_executions,
  join,  // text execution, tag federate type, v its name or "", then modules -> f

  // Federation management.
  resign = 10,          // n Resignation
  register_sync_point,  // text, tag, h federates or none for all
  achieve_sync_point,   // text, yes if successfully
  request_save,         // text, perhaps t
  save_begun,
  save_complete,  // yes if it is; tag the mirror, which adds itself
  abort_save,
  query_save,
  request_restore,   // text
  restore_complete,  // yes if it is
  abort_restore,
  query_restore,

  // Declaration management. With kWithRegions, h is pairs for attributes and regions for the rest.
  publish = 30,             // s class, h attributes
  unpublish,                // s class, h attributes; yes for all
  publish_interaction,      // s class
  unpublish_interaction,    // s class
  subscribe,                // s class, h attributes, text update rate; yes if active
  unsubscribe,              // s class, h attributes; yes for all
  subscribe_interaction,    // s class; yes if active
  unsubscribe_interaction,  // s class

  // Object management. The mirror fills in n of a message: its serial if it is in timestamp order.
  reserve_names = 50,  // v names; yes for the service that takes several
  release_names,       // v names
  // o class, text name if yes, h pairs with kWithRegions. The mirror fills in the rest -> s object
  register_object,
  update,                        // s object, v, tag, perhaps t -> n, f
  send_interaction,              // s class, v, tag, perhaps t, h regions with kWithRegions -> n, f
  delete_object,                 // s object, tag, perhaps t -> n, f
  forget_object,                 // s object
  request_update,                // s object, h attributes, tag
  request_class_update,          // s class, h attributes or with kWithRegions pairs, tag
  change_transport,              // s object, h attributes, n Transport
  query_transport,               // s object, o attribute
  change_interaction_transport,  // s class, n Transport
  query_interaction_transport,   // s class, f

  // Ownership management: s object, h attributes.
  divest = 70,
  offer,                // negotiatedAttributeOwnershipDivestiture; tag
  confirm_divestiture,  // tag
  acquire,              // tag
  acquire_if_available,
  deny_release,
  divest_if_wanted,  // -> h
  cancel_offer,
  cancel_acquisition,
  query_owner,  // o attribute, and no h
  is_owner,     // o attribute, and no h -> yes

  // Time management.
  enable_regulation = 90,  // t lookahead
  disable_regulation,
  enable_constraint,
  disable_constraint,
  advance,                   // n Manner, t
  set_asynchronous,          // yes for on
  query_galt,                // -> t if there is one
  query_lits,                // -> t if there is one
  modify_lookahead,          // t
  retract,                   // f, n serial, t of the message
  change_order,              // s object, h attributes, n Order
  change_interaction_order,  // s class, n Order
  surrender,                 // Of a lease. Only the mirror says it.

  // Data distribution management.
  create_region = 110,  // h dimensions -> s
  commit_regions,       // h
  delete_region,        // s
  associate,            // s object, h pairs
  unassociate,          // s object, h pairs
  get_dimensions,       // s region -> h
  get_range,            // s region, o dimension -> h lower and upper
  set_range,            // s region, o dimension, h lower and upper

  // Support services that the FOM and the mirror cannot answer.
  set_switch = 130,  // n Switch, yes for on
  get_resignation,   // -> n
  set_resignation,   // n
  find_federate,     // text -> f
  name_federate,     // f -> text
  get_update_rate,   // s object, o attribute -> n the bits of a double
  refused,  // Only the mirror says it, for the MOM: as `violation`, and v the call, packed.
  taken,    // Only the mirror says it: n the weight of all the callbacks that it is done with

  // From the RTI to the mirror alone. A call that comes back is also such a notice: that it is
  // done.
  answer = 200,
  violation,   // In place of an answer: text the exception's name, tag its message
  mishap,      // The same, for a call that did not ask.
  joined,      // f, text its name, n how many objects that name has registered, yes for float time
  modules,     // v modules, to be merged; the very first is the MIM
  published,   // s class, h all its attributes that are now
  subscribed,  // The same.
  lost,        // s object, h attributes that it no longer owns
  regained,    // s object, o class, text name, h attributes that it owns: a deletion is retracted
  lease,       // t up to which it may grant itself, n how many of the acts that follow are previews
  recall,      // Of the lease.
  restored,    // tag the mirror

  // Callbacks.
  connection_lost = 300,  // text
  executions,             // v names that take turns: an execution, and then its time type
  sync_point_registered,  // text
  sync_point_refused,     // text, n 0 if the label is in use and 1 if a federate is not joined
  sync_point_announced,   // text, tag
  synchronized,           // text, h the federates that failed
  initiate_save,          // text, perhaps t
  saved,
  not_saved,        // n Failure
  save_status,      // h that take turns: a federate and its SaveStatus
  restore_granted,  // text
  restore_refused,  // text
  restore_begun,
  initiate_restore,  // text label, tag the federate's name to be, f its handle to be
  restore_done,
  not_restored,    // n Failure
  restore_status,  // h that take turns: a federate, its handle to be, and its RestoreStatus

  start_registration = 330,  // s class, as for the next three
  stop_registration,
  interactions_on,
  interactions_off,
  names_reserved,  // v names; yes for the service that takes several
  names_refused,   // The same.
  discover,        // s object, o class, text name, f if the producer is conveyed
  // These three have tag, f the producer, perhaps t, and n the serial if kSentOrdered. The first
  // two
  // have v, o Transport, and h the regions sent if kWithRegions.
  reflect,              // s object
  receive_interaction,  // s class
  remove,               // s object
  in_scope,             // s object, h attributes, as for the next four
  out_of_scope,
  provide_update,  // tag
  updates_on,      // text the update rate, if any
  updates_off,
  transport_changed,              // s object, h attributes, n Transport
  transport_is,                   // s object, o attribute, n Transport
  interaction_transport_changed,  // s class, n Transport
  interaction_transport_is,       // s class, f, n Transport

  // Ownership: s object, h attributes.
  assume_ownership = 360,  // tag
  confirm_offer,           // requestDivestitureConfirmation
  acquired,                // tag
  unavailable,
  release_ownership,  // tag
  acquisition_cancelled,
  owner_is,  // o attribute, and no h; f, which may be 0 or kRti

  regulating = 380,  // t
  constrained,       // t
  grant,             // t
  retraction,        // f, n serial, t of the message
};

constexpr bool is_callback(Verb verb) { return verb >= Verb::connection_lost; }

// The calls that can pile up callbacks for others, and may therefore have to wait.
constexpr bool is_throttled(Verb verb) {
  return verb >= Verb::register_object && verb <= Verb::request_class_update;
}

// About the memory that an act takes. Both ends count by it, so it is the same on every machine.
inline std::uint64_t weight(const Act& act) {
  return 200 + act.text.size() + act.tag.size() + act.values.packed.size();
}

// What the MOM may do for a federate even while it saves or restores.
constexpr bool ends_a_pause(Verb verb) {
  return verb == Verb::resign || verb == Verb::save_begun || verb == Verb::save_complete ||
         verb == Verb::restore_complete;
}

// The callbacks that a federate gets even while it saves or restores.
constexpr bool passes_a_save(Verb verb) {
  return verb <= Verb::executions || (verb >= Verb::initiate_save && verb <= Verb::restore_status);
}

}  // namespace tactus::protocols::hla
