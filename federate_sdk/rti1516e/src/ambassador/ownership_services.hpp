// The layer of the RTIambassador for ownership management.
#pragma once

#include "federate_sdk/rti1516e/src/ambassador/object_services.hpp"

namespace tactus::standard {

class OwnershipServices : public ObjectServices {
 public:
  void unconditionalAttributeOwnershipDivestiture(ObjectInstanceHandle object,
                                                  const AttributeHandleSet& attributes) override {
    call(about(Verb::divest, object, attributes));
  }
  void negotiatedAttributeOwnershipDivestiture(ObjectInstanceHandle object,
                                               const AttributeHandleSet& attributes,
                                               const Data& tag) override {
    call(about(Verb::offer, object, attributes, tag));
  }
  void confirmDivestiture(ObjectInstanceHandle object, const AttributeHandleSet& attributes,
                          const Data& tag) override {
    call(about(Verb::confirm_divestiture, object, attributes, tag));
  }
  void attributeOwnershipAcquisition(ObjectInstanceHandle object,
                                     const AttributeHandleSet& attributes,
                                     const Data& tag) override {
    call(about(Verb::acquire, object, attributes, tag));
  }
  void attributeOwnershipAcquisitionIfAvailable(ObjectInstanceHandle object,
                                                const AttributeHandleSet& attributes) override {
    call(about(Verb::acquire_if_available, object, attributes));
  }
  void attributeOwnershipReleaseDenied(ObjectInstanceHandle object,
                                       const AttributeHandleSet& attributes) override {
    call(about(Verb::deny_release, object, attributes));
  }
  void attributeOwnershipDivestitureIfWanted(ObjectInstanceHandle object,
                                             const AttributeHandleSet& attributes,
                                             AttributeHandleSet& divested) override {
    divested =
        set_of<AttributeHandle>(call(about(Verb::divest_if_wanted, object, attributes)).handles);
  }
  void cancelNegotiatedAttributeOwnershipDivestiture(
      ObjectInstanceHandle object, const AttributeHandleSet& attributes) override {
    call(about(Verb::cancel_offer, object, attributes));
  }
  void cancelAttributeOwnershipAcquisition(ObjectInstanceHandle object,
                                           const AttributeHandleSet& attributes) override {
    call(about(Verb::cancel_acquisition, object, attributes));
  }
  void queryAttributeOwnership(ObjectInstanceHandle object, AttributeHandle attribute) override {
    call({.verb = Verb::query_owner, .subject = number(object), .other = number(attribute)});
  }
  bool isAttributeOwnedByFederate(ObjectInstanceHandle object, AttributeHandle attribute) override {
    return call({.verb = Verb::is_owner, .subject = number(object), .other = number(attribute)})
        .has(core::kYes);
  }
};

}  // namespace tactus::standard
