// The layer of the RTIambassador for declaration, object and data distribution management.
#pragma once

#include "federate_sdk/rti1516e/src/ambassador/federation_services.hpp"

namespace tactus::standard {

// Of the services that name a class or an object, and some of its attributes.
template <class Kind>
Act about(Verb verb, const Kind& subject, const AttributeHandleSet& attributes,
          const Data& tag = {}) {
  return {
      .verb = verb, .subject = number(subject), .tag = bytes(tag), .handles = numbers(attributes)};
}

class ObjectServices : public FederationServices {
  using Pairs = AttributeHandleSetRegionHandleSetPairVector;

 public:
  void publishObjectClassAttributes(ObjectClassHandle type,
                                    const AttributeHandleSet& attributes) override {
    call(about(Verb::publish, type, attributes));
  }
  void unpublishObjectClass(ObjectClassHandle type) override {
    call({.verb = Verb::unpublish, .flags = core::kYes, .subject = number(type)});
  }
  void unpublishObjectClassAttributes(ObjectClassHandle type,
                                      const AttributeHandleSet& attributes) override {
    call(about(Verb::unpublish, type, attributes));
  }
  void publishInteractionClass(InteractionClassHandle type) override {
    call({.verb = Verb::publish_interaction, .subject = number(type)});
  }
  void unpublishInteractionClass(InteractionClassHandle type) override {
    call({.verb = Verb::unpublish_interaction, .subject = number(type)});
  }
  void subscribeObjectClassAttributes(ObjectClassHandle type, const AttributeHandleSet& attributes,
                                      bool active, const Name& rate) override {
    call({.verb = Verb::subscribe,
          .flags = yes_if(active),
          .subject = number(type),
          .text = narrow(rate),
          .handles = numbers(attributes)});
  }
  void unsubscribeObjectClass(ObjectClassHandle type) override {
    call({.verb = Verb::unsubscribe, .flags = core::kYes, .subject = number(type)});
  }
  void unsubscribeObjectClassAttributes(ObjectClassHandle type,
                                        const AttributeHandleSet& attributes) override {
    call(about(Verb::unsubscribe, type, attributes));
  }
  void subscribeInteractionClass(InteractionClassHandle type, bool active) override {
    call({.verb = Verb::subscribe_interaction, .flags = yes_if(active), .subject = number(type)});
  }
  void unsubscribeInteractionClass(InteractionClassHandle type) override {
    call({.verb = Verb::unsubscribe_interaction, .subject = number(type)});
  }

  void reserveObjectInstanceName(const Name& name) override {
    call({.verb = Verb::reserve_names, .values = listed({name})});
  }
  void releaseObjectInstanceName(const Name& name) override {
    call({.verb = Verb::release_names, .values = listed({name})});
  }
  void reserveMultipleObjectInstanceName(const std::set<Name>& names) override {
    call({.verb = Verb::reserve_names, .flags = core::kYes, .values = listed(names)});
  }
  void releaseMultipleObjectInstanceName(const std::set<Name>& names) override {
    call({.verb = Verb::release_names, .flags = core::kYes, .values = listed(names)});
  }
  ObjectInstanceHandle registerObjectInstance(ObjectClassHandle type) override {
    return registered(registration(type, nullptr));
  }
  ObjectInstanceHandle registerObjectInstance(ObjectClassHandle type, const Name& name) override {
    return registered(registration(type, &name));
  }

  void updateAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap& values,
                             const Data& tag) override {
    call(message(Verb::update, object, values, tag));
  }
  MessageRetractionHandle updateAttributeValues(ObjectInstanceHandle object,
                                                const AttributeHandleValueMap& values,
                                                const Data& tag, const LogicalTime& time) override {
    return retraction_of(call(message(Verb::update, object, values, tag), time));
  }
  void sendInteraction(InteractionClassHandle type, const ParameterHandleValueMap& values,
                       const Data& tag) override {
    call(message(Verb::send_interaction, type, values, tag));
  }
  MessageRetractionHandle sendInteraction(InteractionClassHandle type,
                                          const ParameterHandleValueMap& values, const Data& tag,
                                          const LogicalTime& time) override {
    return retraction_of(call(message(Verb::send_interaction, type, values, tag), time));
  }
  void deleteObjectInstance(ObjectInstanceHandle object, const Data& tag) override {
    call(about(Verb::delete_object, object, {}, tag));
  }
  MessageRetractionHandle deleteObjectInstance(ObjectInstanceHandle object, const Data& tag,
                                               const LogicalTime& time) override {
    return retraction_of(call(about(Verb::delete_object, object, {}, tag), time));
  }
  void localDeleteObjectInstance(ObjectInstanceHandle object) override {
    call({.verb = Verb::forget_object, .subject = number(object)});
  }

  void requestAttributeValueUpdate(ObjectInstanceHandle object,
                                   const AttributeHandleSet& attributes, const Data& tag) override {
    call(about(Verb::request_update, object, attributes, tag));
  }
  void requestAttributeValueUpdate(ObjectClassHandle type, const AttributeHandleSet& attributes,
                                   const Data& tag) override {
    call(about(Verb::request_class_update, type, attributes, tag));
  }
  void requestAttributeTransportationTypeChange(ObjectInstanceHandle object,
                                                const AttributeHandleSet& attributes,
                                                TransportationType transport) override {
    call({.verb = Verb::change_transport,
          .subject = number(object),
          .number = transport,
          .handles = numbers(attributes)});
  }
  void queryAttributeTransportationType(ObjectInstanceHandle object,
                                        AttributeHandle attribute) override {
    call({.verb = Verb::query_transport, .subject = number(object), .other = number(attribute)});
  }
  void requestInteractionTransportationTypeChange(InteractionClassHandle type,
                                                  TransportationType transport) override {
    call(
        {.verb = Verb::change_interaction_transport, .subject = number(type), .number = transport});
  }
  void queryInteractionTransportationType(FederateHandle federate,
                                          InteractionClassHandle type) override {
    call({.verb = Verb::query_interaction_transport,
          .subject = number(type),
          .federate = number(federate)});
  }

  RegionHandle createRegion(const DimensionHandleSet& dimensions) override {
    return as<RegionHandle>(
        call({.verb = Verb::create_region, .handles = numbers(dimensions)}).subject);
  }
  void commitRegionModifications(const RegionHandleSet& regions) override {
    call({.verb = Verb::commit_regions, .handles = numbers(regions)});
  }
  void deleteRegion(const RegionHandle& region) override {
    call({.verb = Verb::delete_region, .subject = number(region)});
  }
  ObjectInstanceHandle registerObjectInstanceWithRegions(ObjectClassHandle type,
                                                         const Pairs& pairs) override {
    return registered(with(pairs, registration(type, nullptr)));
  }
  ObjectInstanceHandle registerObjectInstanceWithRegions(ObjectClassHandle type, const Pairs& pairs,
                                                         const Name& name) override {
    return registered(with(pairs, registration(type, &name)));
  }
  void associateRegionsForUpdates(ObjectInstanceHandle object, const Pairs& pairs) override {
    call(with(pairs, {.verb = Verb::associate, .subject = number(object)}));
  }
  void unassociateRegionsForUpdates(ObjectInstanceHandle object, const Pairs& pairs) override {
    call(with(pairs, {.verb = Verb::unassociate, .subject = number(object)}));
  }
  void subscribeObjectClassAttributesWithRegions(ObjectClassHandle type, const Pairs& pairs,
                                                 bool active, const Name& rate) override {
    call(with(pairs, {.verb = Verb::subscribe,
                      .flags = yes_if(active),
                      .subject = number(type),
                      .text = narrow(rate)}));
  }
  void unsubscribeObjectClassAttributesWithRegions(ObjectClassHandle type,
                                                   const Pairs& pairs) override {
    call(with(pairs, {.verb = Verb::unsubscribe, .subject = number(type)}));
  }
  void subscribeInteractionClassWithRegions(InteractionClassHandle type,
                                            const RegionHandleSet& regions, bool active) override {
    call(with(
        regions,
        {.verb = Verb::subscribe_interaction, .flags = yes_if(active), .subject = number(type)}));
  }
  void unsubscribeInteractionClassWithRegions(InteractionClassHandle type,
                                              const RegionHandleSet& regions) override {
    call(with(regions, {.verb = Verb::unsubscribe_interaction, .subject = number(type)}));
  }
  void sendInteractionWithRegions(InteractionClassHandle type,
                                  const ParameterHandleValueMap& values,
                                  const RegionHandleSet& regions, const Data& tag) override {
    call(with(regions, message(Verb::send_interaction, type, values, tag)));
  }
  MessageRetractionHandle sendInteractionWithRegions(InteractionClassHandle type,
                                                     const ParameterHandleValueMap& values,
                                                     const RegionHandleSet& regions,
                                                     const Data& tag,
                                                     const LogicalTime& time) override {
    return retraction_of(
        call(with(regions, message(Verb::send_interaction, type, values, tag)), time));
  }
  void requestAttributeValueUpdateWithRegions(ObjectClassHandle type, const Pairs& pairs,
                                              const Data& tag) override {
    call(with(pairs, about(Verb::request_class_update, type, {}, tag)));
  }

 private:
  template <class Kind, class Map>
  static Act message(Verb verb, const Kind& subject, const Map& values, const Data& tag) {
    Act act{.verb = verb, .subject = number(subject), .tag = bytes(tag)};
    std::size_t size = 0;
    for (const auto& [handle, value] : values) size += core::Values::kHeader + value.size();
    act.values.packed.reserve(size);
    for (const auto& [handle, value] : values) act.values.add(number(handle), view(value));
    return act;
  }

  static core::Values listed(const std::set<Name>& names) {
    core::Values values;
    for (const Name& name : names) values.add(0, narrow(name));
    return values;
  }

  static Act registration(const ObjectClassHandle& type, const Name* name) {
    return {.verb = Verb::register_object,
            .flags = yes_if(name != nullptr),
            .other = number(type),
            .text = name == nullptr ? "" : narrow(*name)};
  }

  ObjectInstanceHandle registered(Act&& registration) const {
    return as<ObjectInstanceHandle>(call(std::move(registration)).subject);
  }

  static Act with(const RegionHandleSet& regions, Act act) {
    act.flags |= core::kWithRegions;
    act.handles = numbers(regions);
    return act;
  }

  static Act with(const Pairs& pairs, Act act) {
    act.flags |= core::kWithRegions;
    for (const auto& [attributes, regions] : pairs) {
      for (const AttributeHandle& attribute : attributes) {
        for (const RegionHandle& region : regions)
          act.handles.insert(act.handles.end(), {number(attribute), number(region)});
      }
    }
    return act;
  }
};

}  // namespace tactus::standard
