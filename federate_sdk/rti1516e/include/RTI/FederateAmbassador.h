// The callbacks that the RTI makes to a federate, one at a time. What they are given lasts until
// they return. An exception from one is reported on standard error, and goes no further.
#ifndef RTI_FederateAmbassador_h
#define RTI_FederateAmbassador_h

#include <RTI/Enums.h>
#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/Typedefs.h>

#include <memory>

namespace rti1516e {

class LogicalTime;

class RTI_EXPORT FederateAmbassador {
 protected:
  FederateAmbassador();
  FederateAmbassador(FederateAmbassador const&);

 public:
  virtual ~FederateAmbassador() noexcept;
  FederateAmbassador& operator=(FederateAmbassador const&) { return *this; }

  // Federation management.

  virtual void connectionLost(std::wstring const& cause) = 0;
  virtual void reportFederationExecutions(
      FederationExecutionInformationVector const& executions) = 0;
  virtual void synchronizationPointRegistrationSucceeded(std::wstring const& label) = 0;
  virtual void synchronizationPointRegistrationFailed(std::wstring const& label,
                                                      SynchronizationPointFailureReason reason) = 0;
  virtual void announceSynchronizationPoint(std::wstring const& label,
                                            VariableLengthData const& tag) = 0;
  virtual void federationSynchronized(std::wstring const& label,
                                      FederateHandleSet const& failed) = 0;

  virtual void initiateFederateSave(std::wstring const& label) = 0;
  virtual void initiateFederateSave(std::wstring const& label, LogicalTime const& time) = 0;
  virtual void federationSaved() = 0;
  virtual void federationNotSaved(SaveFailureReason reason) = 0;
  virtual void federationSaveStatusResponse(FederateHandleSaveStatusPairVector const& statuses) = 0;
  virtual void requestFederationRestoreSucceeded(std::wstring const& label) = 0;
  virtual void requestFederationRestoreFailed(std::wstring const& label) = 0;
  virtual void federationRestoreBegun() = 0;
  virtual void initiateFederateRestore(std::wstring const& label, std::wstring const& federateName,
                                       FederateHandle federate) = 0;
  virtual void federationRestored() = 0;
  virtual void federationNotRestored(RestoreFailureReason reason) = 0;
  virtual void federationRestoreStatusResponse(FederateRestoreStatusVector const& statuses) = 0;

  // Declaration management.

  virtual void startRegistrationForObjectClass(ObjectClassHandle objectClass) = 0;
  virtual void stopRegistrationForObjectClass(ObjectClassHandle objectClass) = 0;
  virtual void turnInteractionsOn(InteractionClassHandle interactionClass) = 0;
  virtual void turnInteractionsOff(InteractionClassHandle interactionClass) = 0;

  // Object management.

  virtual void objectInstanceNameReservationSucceeded(std::wstring const& name) = 0;
  virtual void objectInstanceNameReservationFailed(std::wstring const& name) = 0;
  virtual void multipleObjectInstanceNameReservationSucceeded(
      std::set<std::wstring> const& names) = 0;
  virtual void multipleObjectInstanceNameReservationFailed(std::set<std::wstring> const& names) = 0;
  virtual void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle objectClass,
                                      std::wstring const& name) = 0;
  // If the FOM's switch conveyProducingFederate is on.
  virtual void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle objectClass,
                                      std::wstring const& name, FederateHandle producer) = 0;

  // Each of these has three forms: for a message with no time, for one with a time that was sent in
  // receive order, and for one that was sent in timestamp order.
  virtual void reflectAttributeValues(ObjectInstanceHandle object,
                                      AttributeHandleValueMap const& values,
                                      VariableLengthData const& tag, OrderType sentOrder,
                                      TransportationType transportation,
                                      SupplementalReflectInfo info) = 0;
  virtual void reflectAttributeValues(ObjectInstanceHandle object,
                                      AttributeHandleValueMap const& values,
                                      VariableLengthData const& tag, OrderType sentOrder,
                                      TransportationType transportation, LogicalTime const& time,
                                      OrderType receivedOrder, SupplementalReflectInfo info) = 0;
  virtual void reflectAttributeValues(ObjectInstanceHandle object,
                                      AttributeHandleValueMap const& values,
                                      VariableLengthData const& tag, OrderType sentOrder,
                                      TransportationType transportation, LogicalTime const& time,
                                      OrderType receivedOrder, MessageRetractionHandle retraction,
                                      SupplementalReflectInfo info) = 0;
  virtual void receiveInteraction(InteractionClassHandle interactionClass,
                                  ParameterHandleValueMap const& values,
                                  VariableLengthData const& tag, OrderType sentOrder,
                                  TransportationType transportation,
                                  SupplementalReceiveInfo info) = 0;
  virtual void receiveInteraction(InteractionClassHandle interactionClass,
                                  ParameterHandleValueMap const& values,
                                  VariableLengthData const& tag, OrderType sentOrder,
                                  TransportationType transportation, LogicalTime const& time,
                                  OrderType receivedOrder, SupplementalReceiveInfo info) = 0;
  virtual void receiveInteraction(InteractionClassHandle interactionClass,
                                  ParameterHandleValueMap const& values,
                                  VariableLengthData const& tag, OrderType sentOrder,
                                  TransportationType transportation, LogicalTime const& time,
                                  OrderType receivedOrder, MessageRetractionHandle retraction,
                                  SupplementalReceiveInfo info) = 0;
  virtual void removeObjectInstance(ObjectInstanceHandle object, VariableLengthData const& tag,
                                    OrderType sentOrder, SupplementalRemoveInfo info) = 0;
  virtual void removeObjectInstance(ObjectInstanceHandle object, VariableLengthData const& tag,
                                    OrderType sentOrder, LogicalTime const& time,
                                    OrderType receivedOrder, SupplementalRemoveInfo info) = 0;
  virtual void removeObjectInstance(ObjectInstanceHandle object, VariableLengthData const& tag,
                                    OrderType sentOrder, LogicalTime const& time,
                                    OrderType receivedOrder, MessageRetractionHandle retraction,
                                    SupplementalRemoveInfo info) = 0;

  virtual void attributesInScope(ObjectInstanceHandle object,
                                 AttributeHandleSet const& attributes) = 0;
  virtual void attributesOutOfScope(ObjectInstanceHandle object,
                                    AttributeHandleSet const& attributes) = 0;
  virtual void provideAttributeValueUpdate(ObjectInstanceHandle object,
                                           AttributeHandleSet const& attributes,
                                           VariableLengthData const& tag) = 0;
  virtual void turnUpdatesOnForObjectInstance(ObjectInstanceHandle object,
                                              AttributeHandleSet const& attributes) = 0;
  virtual void turnUpdatesOnForObjectInstance(ObjectInstanceHandle object,
                                              AttributeHandleSet const& attributes,
                                              std::wstring const& updateRate) = 0;
  virtual void turnUpdatesOffForObjectInstance(ObjectInstanceHandle object,
                                               AttributeHandleSet const& attributes) = 0;
  virtual void confirmAttributeTransportationTypeChange(ObjectInstanceHandle object,
                                                        AttributeHandleSet attributes,
                                                        TransportationType transportation) = 0;
  virtual void reportAttributeTransportationType(ObjectInstanceHandle object,
                                                 AttributeHandle attribute,
                                                 TransportationType transportation) = 0;
  virtual void confirmInteractionTransportationTypeChange(InteractionClassHandle interactionClass,
                                                          TransportationType transportation) = 0;
  virtual void reportInteractionTransportationType(FederateHandle federate,
                                                   InteractionClassHandle interactionClass,
                                                   TransportationType transportation) = 0;

  // Ownership management.

  virtual void requestAttributeOwnershipAssumption(ObjectInstanceHandle object,
                                                   AttributeHandleSet const& attributes,
                                                   VariableLengthData const& tag) = 0;
  virtual void requestDivestitureConfirmation(ObjectInstanceHandle object,
                                              AttributeHandleSet const& attributes) = 0;
  virtual void attributeOwnershipAcquisitionNotification(ObjectInstanceHandle object,
                                                         AttributeHandleSet const& attributes,
                                                         VariableLengthData const& tag) = 0;
  virtual void attributeOwnershipUnavailable(ObjectInstanceHandle object,
                                             AttributeHandleSet const& attributes) = 0;
  virtual void requestAttributeOwnershipRelease(ObjectInstanceHandle object,
                                                AttributeHandleSet const& attributes,
                                                VariableLengthData const& tag) = 0;
  virtual void confirmAttributeOwnershipAcquisitionCancellation(
      ObjectInstanceHandle object, AttributeHandleSet const& attributes) = 0;
  virtual void informAttributeOwnership(ObjectInstanceHandle object, AttributeHandle attribute,
                                        FederateHandle owner) = 0;
  virtual void attributeIsNotOwned(ObjectInstanceHandle object, AttributeHandle attribute) = 0;
  virtual void attributeIsOwnedByRTI(ObjectInstanceHandle object, AttributeHandle attribute) = 0;

  // Time management.

  virtual void timeRegulationEnabled(LogicalTime const& time) = 0;
  virtual void timeConstrainedEnabled(LogicalTime const& time) = 0;
  virtual void timeAdvanceGrant(LogicalTime const& time) = 0;
  virtual void requestRetraction(MessageRetractionHandle retraction) = 0;

 private:
  friend class FederateAmbassadorFriend;
  std::shared_ptr<void> _presence;  // Callbacks end when this goes.
};

}  // namespace rti1516e

#endif
