#include "protocols/hla/rti/management_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

namespace tactus::protocols::hla::mom {
namespace {

// The letters stand for arguments, as `argument` reads them. Those after ">" are the answer's.
struct Service {
  Verb verb;
  const char* name;
  std::string_view letters{};
  const char* name_if_yes = nullptr;
};

constexpr Service kServices[] = {
    {Verb::resign, "resignFederationExecution", "n"},
    {Verb::register_sync_point, "registerFederationSynchronizationPoint", "xgh"},
    {Verb::achieve_sync_point, "synchronizationPointAchieved", "xy"},
    {Verb::request_save, "requestFederationSave", "xt"},
    {Verb::save_begun, "federateSaveBegun"},
    {Verb::save_complete, "federateSaveNotComplete", "", "federateSaveComplete"},
    {Verb::abort_save, "abortFederationSave"},
    {Verb::query_save, "queryFederationSaveStatus"},
    {Verb::request_restore, "requestFederationRestore", "x"},
    {Verb::restore_complete, "federateRestoreNotComplete", "", "federateRestoreComplete"},
    {Verb::abort_restore, "abortFederationRestore"},
    {Verb::query_restore, "queryFederationRestoreStatus"},
    {Verb::publish, "publishObjectClassAttributes", "Ca"},
    {Verb::unpublish, "unpublishObjectClassAttributes", "Ca", "unpublishObjectClass"},
    {Verb::publish_interaction, "publishInteractionClass", "I"},
    {Verb::unpublish_interaction, "unpublishInteractionClass", "I"},
    {Verb::subscribe, "subscribeObjectClassAttributes", "Cayx"},
    {Verb::unsubscribe, "unsubscribeObjectClassAttributes", "Ca", "unsubscribeObjectClass"},
    {Verb::subscribe_interaction, "subscribeInteractionClass", "Ihy"},
    {Verb::unsubscribe_interaction, "unsubscribeInteractionClass", "Ih"},
    {Verb::reserve_names, "reserveObjectInstanceName", "N", "reserveMultipleObjectInstanceName"},
    {Verb::release_names, "releaseObjectInstanceName", "N", "releaseMultipleObjectInstanceName"},
    {Verb::register_object, "registerObjectInstance", "cax>O"},
    {Verb::update, "updateAttributeValues", "Ovgt>r"},
    {Verb::send_interaction, "sendInteraction", "Iphgt>r"},
    {Verb::delete_object, "deleteObjectInstance", "Ogt>r"},
    {Verb::forget_object, "localDeleteObjectInstance", "O"},
    {Verb::request_update, "requestAttributeValueUpdate", "Oag"},
    {Verb::request_class_update, "requestAttributeValueUpdate", "Cag"},
    {Verb::change_transport, "requestAttributeTransportationTypeChange", "Oan"},
    {Verb::query_transport, "queryAttributeTransportationType", "OA"},
    {Verb::change_interaction_transport, "requestInteractionTransportationTypeChange", "In"},
    {Verb::query_interaction_transport, "queryInteractionTransportationType", "fI"},
    {Verb::divest, "unconditionalAttributeOwnershipDivestiture", "Oa"},
    {Verb::offer, "negotiatedAttributeOwnershipDivestiture", "Oag"},
    {Verb::confirm_divestiture, "confirmDivestiture", "Oag"},
    {Verb::acquire, "attributeOwnershipAcquisition", "Oag"},
    {Verb::acquire_if_available, "attributeOwnershipAcquisitionIfAvailable", "Oa"},
    {Verb::deny_release, "attributeOwnershipReleaseDenied", "Oa"},
    {Verb::divest_if_wanted, "attributeOwnershipDivestitureIfWanted", "Oa>a"},
    {Verb::cancel_offer, "cancelNegotiatedAttributeOwnershipDivestiture", "Oa"},
    {Verb::cancel_acquisition, "cancelAttributeOwnershipAcquisition", "Oa"},
    {Verb::query_owner, "queryAttributeOwnership", "OA"},
    {Verb::is_owner, "isAttributeOwnedByFederate", "OA>y"},
    {Verb::enable_regulation, "enableTimeRegulation", "t"},
    {Verb::disable_regulation, "disableTimeRegulation"},
    {Verb::enable_constraint, "enableTimeConstrained"},
    {Verb::disable_constraint, "disableTimeConstrained"},
    {Verb::advance, "timeAdvanceRequest", "t"},
    {Verb::set_asynchronous, "disableAsynchronousDelivery", "", "enableAsynchronousDelivery"},
    {Verb::query_galt, "queryGALT", ">t"},
    {Verb::query_lits, "queryLITS", ">t"},
    {Verb::modify_lookahead, "modifyLookahead", "t"},
    {Verb::retract, "retract", "r"},
    {Verb::change_order, "changeAttributeOrderType", "Oan"},
    {Verb::change_interaction_order, "changeInteractionOrderType", "In"},
    {Verb::create_region, "createRegion", "h>s"},
    {Verb::commit_regions, "commitRegionModifications", "h"},
    {Verb::delete_region, "deleteRegion", "s"},
    {Verb::associate, "associateRegionsForUpdates", "Oh"},
    {Verb::unassociate, "unassociateRegionsForUpdates", "Oh"},
    {Verb::get_dimensions, "getDimensionHandleSet", "s>h"},
    {Verb::get_range, "getRangeBounds", "so>h"},
    {Verb::set_range, "setRangeBounds", "soh"},
    {Verb::set_switch, "disable", "", "enable"},
    {Verb::get_resignation, "getAutomaticResignDirective", ">n"},
    {Verb::set_resignation, "setAutomaticResignDirective", "n"},
    {Verb::find_federate, "getFederateHandle", "x>f"},
    {Verb::name_federate, "getFederateName", "f>x"},
    {Verb::get_update_rate, "getUpdateRateValueForAttribute", "OA>d"},
    {Verb::sync_point_registered, "synchronizationPointRegistrationSucceeded", "x"},
    {Verb::sync_point_refused, "synchronizationPointRegistrationFailed", "xn"},
    {Verb::sync_point_announced, "announceSynchronizationPoint", "xg"},
    {Verb::synchronized, "federationSynchronized", "xh"},
    {Verb::initiate_save, "initiateFederateSave", "xt"},
    {Verb::saved, "federationSaved"},
    {Verb::not_saved, "federationNotSaved", "n"},
    {Verb::save_status, "federationSaveStatusResponse", "h"},
    {Verb::restore_granted, "requestFederationRestoreSucceeded", "x"},
    {Verb::restore_refused, "requestFederationRestoreFailed", "x"},
    {Verb::restore_begun, "federationRestoreBegun"},
    {Verb::initiate_restore, "initiateFederateRestore", "xf"},
    {Verb::restore_done, "federationRestored"},
    {Verb::not_restored, "federationNotRestored", "n"},
    {Verb::restore_status, "federationRestoreStatusResponse", "h"},
    {Verb::start_registration, "startRegistrationForObjectClass", "C"},
    {Verb::stop_registration, "stopRegistrationForObjectClass", "C"},
    {Verb::interactions_on, "turnInteractionsOn", "I"},
    {Verb::interactions_off, "turnInteractionsOff", "I"},
    {Verb::names_reserved, "objectInstanceNameReservationSucceeded", "N",
     "multipleObjectInstanceNameReservationSucceeded"},
    {Verb::names_refused, "objectInstanceNameReservationFailed", "N",
     "multipleObjectInstanceNameReservationFailed"},
    {Verb::discover, "discoverObjectInstance", "Ocx"},
    {Verb::reflect, "reflectAttributeValues", "Ovgt"},
    {Verb::receive_interaction, "receiveInteraction", "Ipgt"},
    {Verb::remove, "removeObjectInstance", "Ogt"},
    {Verb::in_scope, "attributesInScope", "Oa"},
    {Verb::out_of_scope, "attributesOutOfScope", "Oa"},
    {Verb::provide_update, "provideAttributeValueUpdate", "Oag"},
    {Verb::updates_on, "turnUpdatesOnForObjectInstance", "Oax"},
    {Verb::updates_off, "turnUpdatesOffForObjectInstance", "Oa"},
    {Verb::transport_changed, "confirmAttributeTransportationTypeChange", "Oan"},
    {Verb::transport_is, "reportAttributeTransportationType", "OAn"},
    {Verb::interaction_transport_changed, "confirmInteractionTransportationTypeChange", "In"},
    {Verb::interaction_transport_is, "reportInteractionTransportationType", "fIn"},
    {Verb::assume_ownership, "requestAttributeOwnershipAssumption", "Oag"},
    {Verb::confirm_offer, "requestDivestitureConfirmation", "Oa"},
    {Verb::acquired, "attributeOwnershipAcquisitionNotification", "Oag"},
    {Verb::unavailable, "attributeOwnershipUnavailable", "Oa"},
    {Verb::release_ownership, "requestAttributeOwnershipRelease", "Oag"},
    {Verb::acquisition_cancelled, "confirmAttributeOwnershipAcquisitionCancellation", "Oa"},
    {Verb::owner_is, "informAttributeOwnership", "OAf"},
    {Verb::regulating, "timeRegulationEnabled", "t"},
    {Verb::constrained, "timeConstrainedEnabled", "t"},
    {Verb::grant, "timeAdvanceGrant", "t"},
    {Verb::retraction, "requestRetraction", "r"},
};

bool is_in_regions(const Act& act) {
  return act.has(kWithRegions) && act.verb < Verb::divest && act.verb >= Verb::publish;
}

std::string service_name(const Service& service, const Act& act) {
  static constexpr std::array kAdvances{"timeAdvanceRequest", "timeAdvanceRequestAvailable",
                                        "nextMessageRequest", "nextMessageRequestAvailable",
                                        "flushQueueRequest"};
  static constexpr std::array kSwitches{"ObjectClassRelevance", "AttributeRelevance",
                                        "AttributeScope", "InteractionRelevance"};
  if (act.verb == Verb::advance && act.number < kAdvances.size()) return kAdvances[act.number];
  if (act.verb == Verb::owner_is && act.federate == 0) return "attributeIsNotOwned";
  if (act.verb == Verb::owner_is && act.federate == kRti) return "attributeIsOwnedByRTI";
  std::string name = act.has(kYes) && service.name_if_yes ? service.name_if_yes : service.name;
  if (act.verb == Verb::set_switch && act.number < kSwitches.size())
    return name + kSwitches[act.number] + "AdvisorySwitch";
  return is_in_regions(act) ? name + "WithRegions" : name;
}

int group_of(const Act& act) {
  static constexpr std::pair<Verb, int> kFirsts[] = {
      {Verb::create, 0},         {Verb::publish, 1},           {Verb::reserve_names, 2},
      {Verb::divest, 3},         {Verb::enable_regulation, 4}, {Verb::create_region, 5},
      {Verb::get_dimensions, 6}, {Verb::connection_lost, 0},   {Verb::start_registration, 1},
      {Verb::names_reserved, 2}, {Verb::assume_ownership, 3},  {Verb::regulating, 4}};
  int group = 0;
  for (const auto& [first, each] : kFirsts) group = act.verb >= first ? each : group;
  return is_in_regions(act) ? 5 : group;
}

// A call that has failed may name what the FOM lacks.
std::string class_name(const Hierarchy& classes, Handle type) {
  return classes.defines(type) ? classes[type].path : std::to_string(type);
}

std::string field_name(const Hierarchy& classes, Handle field) {
  return field - 1 < classes.fields.size() ? classes.field(field).name : std::to_string(field);
}

std::string hexadecimal(std::string_view bytes) {
  std::string text = "0x";
  for (const char byte : bytes) text += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return text;
}

template <class Range, class Name>
std::string listed(const Range& range, const Name& name) {
  std::string text;
  for (const auto each : range) text.append(text.empty() ? "" : ", ").append(name(each));
  return text.empty() ? text : "[" + text + "]";
}

// Empty if it was not given.
std::string argument(char letter, const Act& act, const Fom& fom, TimeType time_type) {
  const auto number = [](std::uint64_t each) { return std::to_string(each); };
  const auto attribute = [&](Handle each) { return field_name(fom.objects, each); };
  const auto value = [&](Values::Entry each) {
    return field_name(letter == 'v' ? fom.objects : fom.interactions, each.handle) + " = " +
           hexadecimal(each.bytes);
  };
  if (letter == 'C') return class_name(fom.objects, act.subject);
  if (letter == 'c') return class_name(fom.objects, act.other);
  if (letter == 'I') return class_name(fom.interactions, act.subject);
  if (letter == 'O' || letter == 's') return number(act.subject);
  if (letter == 'o') return number(act.other);
  if (letter == 'A') return attribute(act.other);
  if (letter == 'a' && !act.has(kWithRegions)) return listed(act.handles, attribute);
  if (letter == 'a' || letter == 'h') return listed(act.handles, number);
  if (letter == 'v' || letter == 'p') return listed(act.values, value);
  if (letter == 'N') return listed(act.values, [](Values::Entry each) { return each.bytes; });
  if (letter == 'f') return number(act.federate);
  if (letter == 'n' || (letter == 'r' && act.number != 0)) return number(act.number);
  if (letter == 'd') return fmt::format("{}", std::bit_cast<double>(act.number));
  if (letter == 'x') return act.text;
  if (letter == 'y') return act.has(kYes) ? "true" : "false";
  if (letter == 'g' && !act.tag.empty()) return hexadecimal(act.tag);
  return letter == 't' && act.time != kNoTime ? time_type.text(act.time) : "";
}

std::string element(const char* name, std::string_view text) {
  std::string escaped;
  for (const char each : text) {
    const bool special = each == '<' || each == '>' || each == '&';
    escaped += special ? fmt::format("&#{};", static_cast<int>(each)) : std::string(1, each);
  }
  return fmt::format("<{0}>{1}</{0}>", name, escaped);
}

std::string routing_of(const Fom& fom, const std::vector<Handle>& dimensions, Carriage carriage) {
  std::string text;
  for (const Handle each : dimensions) text += element("dimension", fom.dimensions[each - 1].name);
  return (text.empty() ? text : "<dimensions>" + text + "</dimensions>") +
         element("transportation", name_of(carriage.transport)) +
         element("order", carriage.order == Order::receive ? "Receive" : "TimeStamp");
}

void add_classes(std::string& text, const Fom& fom, const Hierarchy& classes, Handle parent) {
  const bool objects = &classes == &fom.objects;
  for (Handle handle = 1; classes.defines(handle); ++handle) {
    const Class& type = classes[handle];
    if (type.parent != parent) continue;
    text += (objects ? "<objectClass>" : "<interactionClass>") + element("name", type.name);
    if (!objects) text += routing_of(fom, type.dimensions, type.carriage);
    for (const Handle each : type.fields) {
      if (parent != 0 && classes[parent].has(each)) continue;
      const Field& field = classes.field(each);
      text += fmt::format("\n<{0}>{1}{2}{3}</{0}>", objects ? "attribute" : "parameter",
                          element("name", field.name),
                          element("dataType", field.datatype.empty() ? "NA" : field.datatype),
                          objects ? routing_of(fom, field.dimensions, field.carriage) : "");
    }
    text += '\n';
    add_classes(text, fom, classes, handle);
    text += objects ? "</objectClass>\n" : "</interactionClass>\n";
  }
}

}  // namespace

std::optional<Depiction> depict(const Act& act, const Act& answer, const Fom& fom,
                                TimeType time_type) {
  const Service* service = std::ranges::find(kServices, act.verb, &Service::verb);
  if (service == std::end(kServices)) return std::nullopt;
  Depiction depiction{service_name(*service, act), group_of(act), {}, {}};
  bool returned = false;
  for (const char letter : service->letters) {
    returned = returned || letter == '>';
    std::string text = argument(letter, returned ? answer : act, fom, time_type);
    if (!text.empty())
      (returned ? depiction.returned : depiction.supplied).push_back(std::move(text));
  }
  return depiction;
}

const char* name_of(Transport transport) {
  return transport == Transport::reliable ? "HLAreliable" : "HLAbestEffort";
}

std::string document_of(const Fom& fom) {
  std::string text = "<objectModel xmlns=\"http://standards.ieee.org/IEEE1516-2010\">\n<objects>\n";
  add_classes(text, fom, fom.objects, 0);
  text += "</objects>\n<interactions>\n";
  add_classes(text, fom, fom.interactions, 0);
  text += "</interactions>\n<dimensions>\n";
  for (const Dimension& each : fom.dimensions) {
    text += fmt::format("<dimension>{}<upperBound>{}</upperBound></dimension>\n",
                        element("name", each.name), each.upper_bound);
  }
  text += "</dimensions>\n<updateRates>\n";
  for (const auto& [name, rate] : fom.update_rates)
    text +=
        fmt::format("<updateRate>{}<rate>{}</rate></updateRate>\n", element("name", name), rate);
  return text + "</updateRates>\n</objectModel>\n";
}

}  // namespace tactus::protocols::hla::mom
