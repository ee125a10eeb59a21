// The collections and records that services and callbacks take.
#ifndef RTI_Typedefs_h
#define RTI_Typedefs_h

#include <RTI/Enums.h>
#include <RTI/Handle.h>
#include <RTI/SpecificConfig.h>

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace rti1516e {

using AttributeHandleSet = std::set<AttributeHandle>;
using ParameterHandleSet = std::set<ParameterHandle>;
using FederateHandleSet = std::set<FederateHandle>;
using DimensionHandleSet = std::set<DimensionHandle>;
using RegionHandleSet = std::set<RegionHandle>;

using AttributeHandleValueMap = std::map<AttributeHandle, VariableLengthData>;
using ParameterHandleValueMap = std::map<ParameterHandle, VariableLengthData>;

// Each of the attributes goes with each of the regions.
using AttributeHandleSetRegionHandleSetPair = std::pair<AttributeHandleSet, RegionHandleSet>;
using AttributeHandleSetRegionHandleSetPairVector =
    std::vector<AttributeHandleSetRegionHandleSetPair>;

using FederateHandleSaveStatusPair = std::pair<FederateHandle, SaveStatus>;
using FederateHandleSaveStatusPairVector = std::vector<FederateHandleSaveStatusPair>;

class RTI_EXPORT FederateRestoreStatus {
 public:
  FederateRestoreStatus(FederateHandle const& before, FederateHandle const& after,
                        RestoreStatus progress)
      : preRestoreHandle(before), postRestoreHandle(after), status(progress) {}

  FederateHandle preRestoreHandle;
  FederateHandle postRestoreHandle;
  RestoreStatus status;
};
using FederateRestoreStatusVector = std::vector<FederateRestoreStatus>;

class RTI_EXPORT FederationExecutionInformation {
 public:
  FederationExecutionInformation(std::wstring const& execution,
                                 std::wstring const& timeImplementation)
      : federationExecutionName(execution), logicalTimeImplementationName(timeImplementation) {}

  std::wstring federationExecutionName;
  std::wstring logicalTimeImplementationName;
};
using FederationExecutionInformationVector = std::vector<FederationExecutionInformation>;

// Callbacks always give the producer, and the regions if the FOM's switch
// conveyRegionDesignatorSets is on.
class RTI_EXPORT SupplementalReflectInfo {
 public:
  SupplementalReflectInfo() {}
  SupplementalReflectInfo(FederateHandle const& producer)
      : hasProducingFederate(true), producingFederate(producer) {}
  SupplementalReflectInfo(RegionHandleSet const& regions)
      : hasSentRegions(true), sentRegions(regions) {}
  SupplementalReflectInfo(FederateHandle const& producer, RegionHandleSet const& regions)
      : hasProducingFederate(true),
        hasSentRegions(true),
        producingFederate(producer),
        sentRegions(regions) {}

  bool hasProducingFederate = false;
  bool hasSentRegions = false;
  FederateHandle producingFederate;
  RegionHandleSet sentRegions;
};

class RTI_EXPORT SupplementalReceiveInfo {
 public:
  SupplementalReceiveInfo() {}
  SupplementalReceiveInfo(FederateHandle const& producer)
      : hasProducingFederate(true), producingFederate(producer) {}
  SupplementalReceiveInfo(RegionHandleSet const& regions)
      : hasSentRegions(true), sentRegions(regions) {}
  SupplementalReceiveInfo(FederateHandle const& producer, RegionHandleSet const& regions)
      : hasProducingFederate(true),
        hasSentRegions(true),
        producingFederate(producer),
        sentRegions(regions) {}

  bool hasProducingFederate = false;
  bool hasSentRegions = false;
  FederateHandle producingFederate;
  RegionHandleSet sentRegions;
};

class RTI_EXPORT SupplementalRemoveInfo {
 public:
  SupplementalRemoveInfo() {}
  SupplementalRemoveInfo(FederateHandle const& producer)
      : hasProducingFederate(true), producingFederate(producer) {}

  bool hasProducingFederate = false;
  FederateHandle producingFederate;
};

}  // namespace rti1516e

#endif
