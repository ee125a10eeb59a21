// The services that a federate calls. Any thread may call them. They throw the exceptions that IEEE
// 1516.1-2010 gives each.
#ifndef RTI_RTIambassador_h
#define RTI_RTIambassador_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/Typedefs.h>

#include <memory>
#include <string>

namespace rti1516e {

class FederateAmbassador;
class LogicalTime;
class LogicalTimeFactory;
class LogicalTimeInterval;
class RangeBounds;

class RTI_EXPORT RTIambassador {
 protected:
  RTIambassador() noexcept;

 public:
  // If the federate is still joined, it resigns by its automatic resign directive.
  virtual ~RTIambassador();

  // Federation management.

  // `settings` is tcp://HOST:PORT. Without it the address comes from TACTUS_RTI.
  virtual void connect(FederateAmbassador& ambassador, CallbackModel model,
                       std::wstring const& settings = L"") = 0;
  virtual void disconnect() = 0;
  // A module is a path or a file: URL. The time is HLAfloat64Time, which is the default, or
  // HLAinteger64Time.
  virtual void createFederationExecution(std::wstring const& execution, std::wstring const& module,
                                         std::wstring const& timeImplementation = L"") = 0;
  virtual void createFederationExecution(std::wstring const& execution,
                                         std::vector<std::wstring> const& modules,
                                         std::wstring const& timeImplementation = L"") = 0;
  virtual void createFederationExecutionWithMIM(std::wstring const& execution,
                                                std::vector<std::wstring> const& modules,
                                                std::wstring const& mim,
                                                std::wstring const& timeImplementation = L"") = 0;
  virtual void destroyFederationExecution(std::wstring const& execution) = 0;
  virtual void listFederationExecutions() = 0;
  virtual FederateHandle joinFederationExecution(
      std::wstring const& federateType, std::wstring const& execution,
      std::vector<std::wstring> const& modules = std::vector<std::wstring>()) = 0;
  virtual FederateHandle joinFederationExecution(
      std::wstring const& federateName, std::wstring const& federateType,
      std::wstring const& execution,
      std::vector<std::wstring> const& modules = std::vector<std::wstring>()) = 0;
  virtual void resignFederationExecution(ResignAction action) = 0;

  virtual void registerFederationSynchronizationPoint(std::wstring const& label,
                                                      VariableLengthData const& tag) = 0;
  virtual void registerFederationSynchronizationPoint(std::wstring const& label,
                                                      VariableLengthData const& tag,
                                                      FederateHandleSet const& federates) = 0;
  virtual void synchronizationPointAchieved(std::wstring const& label,
                                            bool successfully = true) = 0;

  virtual void requestFederationSave(std::wstring const& label) = 0;
  virtual void requestFederationSave(std::wstring const& label, LogicalTime const& time) = 0;
  virtual void federateSaveBegun() = 0;
  virtual void federateSaveComplete() = 0;
  virtual void federateSaveNotComplete() = 0;
  virtual void abortFederationSave() = 0;
  virtual void queryFederationSaveStatus() = 0;
  virtual void requestFederationRestore(std::wstring const& label) = 0;
  virtual void federateRestoreComplete() = 0;
  virtual void federateRestoreNotComplete() = 0;
  virtual void abortFederationRestore() = 0;
  virtual void queryFederationRestoreStatus() = 0;

  // Declaration management.

  virtual void publishObjectClassAttributes(ObjectClassHandle objectClass,
                                            AttributeHandleSet const& attributes) = 0;
  virtual void unpublishObjectClass(ObjectClassHandle objectClass) = 0;
  virtual void unpublishObjectClassAttributes(ObjectClassHandle objectClass,
                                              AttributeHandleSet const& attributes) = 0;
  virtual void publishInteractionClass(InteractionClassHandle interactionClass) = 0;
  virtual void unpublishInteractionClass(InteractionClassHandle interactionClass) = 0;
  // A passive subscription gets the same data, but causes no advisories.
  virtual void subscribeObjectClassAttributes(ObjectClassHandle objectClass,
                                              AttributeHandleSet const& attributes,
                                              bool active = true,
                                              std::wstring const& updateRate = L"") = 0;
  virtual void unsubscribeObjectClass(ObjectClassHandle objectClass) = 0;
  virtual void unsubscribeObjectClassAttributes(ObjectClassHandle objectClass,
                                                AttributeHandleSet const& attributes) = 0;
  virtual void subscribeInteractionClass(InteractionClassHandle interactionClass,
                                         bool active = true) = 0;
  virtual void unsubscribeInteractionClass(InteractionClassHandle interactionClass) = 0;

  // Object management.

  virtual void reserveObjectInstanceName(std::wstring const& name) = 0;
  virtual void releaseObjectInstanceName(std::wstring const& name) = 0;
  virtual void reserveMultipleObjectInstanceName(std::set<std::wstring> const& names) = 0;
  virtual void releaseMultipleObjectInstanceName(std::set<std::wstring> const& names) = 0;
  virtual ObjectInstanceHandle registerObjectInstance(ObjectClassHandle objectClass) = 0;
  virtual ObjectInstanceHandle registerObjectInstance(ObjectClassHandle objectClass,
                                                      std::wstring const& name) = 0;

  // A retraction handle is valid only if the message went in timestamp order.
  virtual void updateAttributeValues(ObjectInstanceHandle object,
                                     AttributeHandleValueMap const& values,
                                     VariableLengthData const& tag) = 0;
  virtual MessageRetractionHandle updateAttributeValues(ObjectInstanceHandle object,
                                                        AttributeHandleValueMap const& values,
                                                        VariableLengthData const& tag,
                                                        LogicalTime const& time) = 0;
  virtual void sendInteraction(InteractionClassHandle interactionClass,
                               ParameterHandleValueMap const& values,
                               VariableLengthData const& tag) = 0;
  virtual MessageRetractionHandle sendInteraction(InteractionClassHandle interactionClass,
                                                  ParameterHandleValueMap const& values,
                                                  VariableLengthData const& tag,
                                                  LogicalTime const& time) = 0;
  virtual void deleteObjectInstance(ObjectInstanceHandle object, VariableLengthData const& tag) = 0;
  virtual MessageRetractionHandle deleteObjectInstance(ObjectInstanceHandle object,
                                                       VariableLengthData const& tag,
                                                       LogicalTime const& time) = 0;

  virtual void localDeleteObjectInstance(ObjectInstanceHandle object) = 0;
  virtual void requestAttributeValueUpdate(ObjectInstanceHandle object,
                                           AttributeHandleSet const& attributes,
                                           VariableLengthData const& tag) = 0;
  virtual void requestAttributeValueUpdate(ObjectClassHandle objectClass,
                                           AttributeHandleSet const& attributes,
                                           VariableLengthData const& tag) = 0;
  virtual void requestAttributeTransportationTypeChange(ObjectInstanceHandle object,
                                                        AttributeHandleSet const& attributes,
                                                        TransportationType transportation) = 0;
  virtual void queryAttributeTransportationType(ObjectInstanceHandle object,
                                                AttributeHandle attribute) = 0;
  virtual void requestInteractionTransportationTypeChange(InteractionClassHandle interactionClass,
                                                          TransportationType transportation) = 0;
  virtual void queryInteractionTransportationType(FederateHandle federate,
                                                  InteractionClassHandle interactionClass) = 0;

  // Ownership management.

  virtual void unconditionalAttributeOwnershipDivestiture(ObjectInstanceHandle object,
                                                          AttributeHandleSet const& attributes) = 0;
  virtual void negotiatedAttributeOwnershipDivestiture(ObjectInstanceHandle object,
                                                       AttributeHandleSet const& attributes,
                                                       VariableLengthData const& tag) = 0;
  virtual void confirmDivestiture(ObjectInstanceHandle object, AttributeHandleSet const& attributes,
                                  VariableLengthData const& tag) = 0;
  virtual void attributeOwnershipAcquisition(ObjectInstanceHandle object,
                                             AttributeHandleSet const& attributes,
                                             VariableLengthData const& tag) = 0;
  virtual void attributeOwnershipAcquisitionIfAvailable(ObjectInstanceHandle object,
                                                        AttributeHandleSet const& attributes) = 0;
  virtual void attributeOwnershipReleaseDenied(ObjectInstanceHandle object,
                                               AttributeHandleSet const& attributes) = 0;
  virtual void attributeOwnershipDivestitureIfWanted(ObjectInstanceHandle object,
                                                     AttributeHandleSet const& attributes,
                                                     AttributeHandleSet& divested) = 0;
  virtual void cancelNegotiatedAttributeOwnershipDivestiture(
      ObjectInstanceHandle object, AttributeHandleSet const& attributes) = 0;
  virtual void cancelAttributeOwnershipAcquisition(ObjectInstanceHandle object,
                                                   AttributeHandleSet const& attributes) = 0;
  virtual void queryAttributeOwnership(ObjectInstanceHandle object, AttributeHandle attribute) = 0;
  virtual bool isAttributeOwnedByFederate(ObjectInstanceHandle object,
                                          AttributeHandle attribute) = 0;

  // Time management.

  virtual void enableTimeRegulation(LogicalTimeInterval const& lookahead) = 0;
  virtual void disableTimeRegulation() = 0;
  virtual void enableTimeConstrained() = 0;
  virtual void disableTimeConstrained() = 0;
  virtual void timeAdvanceRequest(LogicalTime const& time) = 0;
  virtual void timeAdvanceRequestAvailable(LogicalTime const& time) = 0;
  virtual void nextMessageRequest(LogicalTime const& time) = 0;
  virtual void nextMessageRequestAvailable(LogicalTime const& time) = 0;
  virtual void flushQueueRequest(LogicalTime const& time) = 0;
  virtual void enableAsynchronousDelivery() = 0;
  virtual void disableAsynchronousDelivery() = 0;
  // These two return false, and leave `time` alone, if there is no such time.
  virtual bool queryGALT(LogicalTime& time) = 0;
  virtual bool queryLITS(LogicalTime& time) = 0;
  virtual void queryLogicalTime(LogicalTime& time) = 0;
  virtual void modifyLookahead(LogicalTimeInterval const& lookahead) = 0;
  virtual void queryLookahead(LogicalTimeInterval& lookahead) = 0;
  virtual void retract(MessageRetractionHandle retraction) = 0;
  virtual void changeAttributeOrderType(ObjectInstanceHandle object,
                                        AttributeHandleSet const& attributes, OrderType order) = 0;
  virtual void changeInteractionOrderType(InteractionClassHandle interactionClass,
                                          OrderType order) = 0;

  // Data distribution management.

  virtual RegionHandle createRegion(DimensionHandleSet const& dimensions) = 0;
  virtual void commitRegionModifications(RegionHandleSet const& regions) = 0;
  virtual void deleteRegion(RegionHandle const& region) = 0;
  virtual ObjectInstanceHandle registerObjectInstanceWithRegions(
      ObjectClassHandle objectClass,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions) = 0;
  virtual ObjectInstanceHandle registerObjectInstanceWithRegions(
      ObjectClassHandle objectClass,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions,
      std::wstring const& name) = 0;
  virtual void associateRegionsForUpdates(
      ObjectInstanceHandle object,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions) = 0;
  virtual void unassociateRegionsForUpdates(
      ObjectInstanceHandle object,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions) = 0;
  virtual void subscribeObjectClassAttributesWithRegions(
      ObjectClassHandle objectClass,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions, bool active = true,
      std::wstring const& updateRate = L"") = 0;
  virtual void unsubscribeObjectClassAttributesWithRegions(
      ObjectClassHandle objectClass,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions) = 0;
  virtual void subscribeInteractionClassWithRegions(InteractionClassHandle interactionClass,
                                                    RegionHandleSet const& regions,
                                                    bool active = true) = 0;
  virtual void unsubscribeInteractionClassWithRegions(InteractionClassHandle interactionClass,
                                                      RegionHandleSet const& regions) = 0;
  virtual void sendInteractionWithRegions(InteractionClassHandle interactionClass,
                                          ParameterHandleValueMap const& values,
                                          RegionHandleSet const& regions,
                                          VariableLengthData const& tag) = 0;
  virtual MessageRetractionHandle sendInteractionWithRegions(
      InteractionClassHandle interactionClass, ParameterHandleValueMap const& values,
      RegionHandleSet const& regions, VariableLengthData const& tag, LogicalTime const& time) = 0;
  virtual void requestAttributeValueUpdateWithRegions(
      ObjectClassHandle objectClass,
      AttributeHandleSetRegionHandleSetPairVector const& attributesAndRegions,
      VariableLengthData const& tag) = 0;

  // Support services.

  virtual ResignAction getAutomaticResignDirective() = 0;
  virtual void setAutomaticResignDirective(ResignAction action) = 0;
  virtual FederateHandle getFederateHandle(std::wstring const& name) = 0;
  virtual std::wstring getFederateName(FederateHandle federate) = 0;
  virtual ObjectClassHandle getObjectClassHandle(std::wstring const& name) = 0;
  virtual std::wstring getObjectClassName(ObjectClassHandle objectClass) = 0;
  virtual ObjectClassHandle getKnownObjectClassHandle(ObjectInstanceHandle object) = 0;
  virtual ObjectInstanceHandle getObjectInstanceHandle(std::wstring const& name) = 0;
  virtual std::wstring getObjectInstanceName(ObjectInstanceHandle object) = 0;
  virtual AttributeHandle getAttributeHandle(ObjectClassHandle objectClass,
                                             std::wstring const& name) = 0;
  virtual std::wstring getAttributeName(ObjectClassHandle objectClass,
                                        AttributeHandle attribute) = 0;
  // In hertz, where 0 is no limit.
  virtual double getUpdateRateValue(std::wstring const& updateRate) = 0;
  virtual double getUpdateRateValueForAttribute(ObjectInstanceHandle object,
                                                AttributeHandle attribute) = 0;
  virtual InteractionClassHandle getInteractionClassHandle(std::wstring const& name) = 0;
  virtual std::wstring getInteractionClassName(InteractionClassHandle interactionClass) = 0;
  virtual ParameterHandle getParameterHandle(InteractionClassHandle interactionClass,
                                             std::wstring const& name) = 0;
  virtual std::wstring getParameterName(InteractionClassHandle interactionClass,
                                        ParameterHandle parameter) = 0;
  virtual OrderType getOrderType(std::wstring const& name) = 0;
  virtual std::wstring getOrderName(OrderType order) = 0;
  virtual TransportationType getTransportationType(std::wstring const& name) = 0;
  virtual std::wstring getTransportationName(TransportationType transportation) = 0;

  virtual DimensionHandleSet getAvailableDimensionsForClassAttribute(ObjectClassHandle objectClass,
                                                                     AttributeHandle attribute) = 0;
  virtual DimensionHandleSet getAvailableDimensionsForInteractionClass(
      InteractionClassHandle interactionClass) = 0;
  virtual DimensionHandle getDimensionHandle(std::wstring const& name) = 0;
  virtual std::wstring getDimensionName(DimensionHandle dimension) = 0;
  virtual unsigned long getDimensionUpperBound(DimensionHandle dimension) = 0;
  virtual DimensionHandleSet getDimensionHandleSet(RegionHandle region) = 0;
  virtual RangeBounds getRangeBounds(RegionHandle region, DimensionHandle dimension) = 0;
  virtual void setRangeBounds(RegionHandle region, DimensionHandle dimension,
                              RangeBounds const& bounds) = 0;
  virtual unsigned long normalizeFederateHandle(FederateHandle federate) = 0;
  virtual unsigned long normalizeServiceGroup(ServiceGroup group) = 0;

  virtual void enableObjectClassRelevanceAdvisorySwitch() = 0;
  virtual void disableObjectClassRelevanceAdvisorySwitch() = 0;
  virtual void enableAttributeRelevanceAdvisorySwitch() = 0;
  virtual void disableAttributeRelevanceAdvisorySwitch() = 0;
  virtual void enableAttributeScopeAdvisorySwitch() = 0;
  virtual void disableAttributeScopeAdvisorySwitch() = 0;
  virtual void enableInteractionRelevanceAdvisorySwitch() = 0;
  virtual void disableInteractionRelevanceAdvisorySwitch() = 0;

  // Both say whether more callbacks wait.
  virtual bool evokeCallback(double leastSeconds) = 0;
  virtual bool evokeMultipleCallbacks(double leastSeconds, double mostSeconds) = 0;
  virtual void enableCallbacks() = 0;
  virtual void disableCallbacks() = 0;

  virtual RTI_UNIQUE_PTR<LogicalTimeFactory> getTimeFactory() const = 0;

  // Each takes what the handle's `encode` gave, in any federate of the execution.
  virtual FederateHandle decodeFederateHandle(VariableLengthData const& encoded) const = 0;
  virtual ObjectClassHandle decodeObjectClassHandle(VariableLengthData const& encoded) const = 0;
  virtual InteractionClassHandle decodeInteractionClassHandle(
      VariableLengthData const& encoded) const = 0;
  virtual ObjectInstanceHandle decodeObjectInstanceHandle(
      VariableLengthData const& encoded) const = 0;
  virtual AttributeHandle decodeAttributeHandle(VariableLengthData const& encoded) const = 0;
  virtual ParameterHandle decodeParameterHandle(VariableLengthData const& encoded) const = 0;
  virtual DimensionHandle decodeDimensionHandle(VariableLengthData const& encoded) const = 0;
  virtual MessageRetractionHandle decodeMessageRetractionHandle(
      VariableLengthData const& encoded) const = 0;
  virtual RegionHandle decodeRegionHandle(VariableLengthData const& encoded) const = 0;
};

}  // namespace rti1516e

#endif
