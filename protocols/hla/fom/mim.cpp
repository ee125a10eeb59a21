// The facts of IEEE 1516.1-2010's management and initialization module, and the XML made of them.
#include <fmt/core.h>

#include "protocols/hla/fom/fom.hpp"

namespace tactus::protocols::hla {
namespace {

// A line is a class, one space further in than its parent. Its fields are NAME:DATATYPE, or a name
// that is both; @ marks a dimension, and + goes on with the line before. Every name lacks its
// "HLA".
constexpr std::string_view kObjects = R"(
objectRoot privilegeToDeleteObject:token
 manager
  federate @federate federateHandle:handle federateName:unicodeString federateType:unicodeString
  + federateHost:unicodeString RTIversion:unicodeString FOMmoduleDesignatorList:moduleDesignatorList
  + timeConstrained:boolean timeRegulating:boolean asynchronousDelivery:boolean federateState
  + timeManagerState:timeState logicalTime lookahead:timeInterval GALT:logicalTime LITS:logicalTime
  + ROlength:count TSOlength:count reflectionsReceived:count updatesSent:count
  + interactionsReceived:count interactionsSent:count objectInstancesThatCanBeDeleted:count
  + objectInstancesUpdated:count objectInstancesReflected:count objectInstancesDeleted:count
  + objectInstancesRemoved:count objectInstancesRegistered:count objectInstancesDiscovered:count
  + timeGrantedTime:msec timeAdvancingTime:msec conveyRegionDesignatorSets:switch
  + conveyProducingFederate:switch
  federation federationName:unicodeString federatesInFederation:handleList RTIversion:unicodeString
  + MIMdesignator:unicodeString FOMmoduleDesignatorList:moduleDesignatorList
  + currentFDD:unicodeString timeImplementationName:unicodeString lastSaveName:unicodeString
  + lastSaveTime:logicalTime nextSaveName:unicodeString nextSaveTime:logicalTime autoProvide:switch
)";

constexpr std::string_view kInteractions = R"(
interactionRoot
 manager
  federate federate:handle
   adjust
    setTiming reportPeriod:seconds
    modifyAttributeState objectInstance:handle attribute:handle attributeState:ownership
    setServiceReporting reportingState:boolean
    setExceptionReporting reportingState:boolean
    setSwitches conveyRegionDesignatorSets:switch conveyProducingFederate:switch
   request
    requestPublications
    requestSubscriptions
    requestObjectInstancesThatCanBeDeleted
    requestObjectInstancesUpdated
    requestObjectInstancesReflected
    requestUpdatesSent
    requestInteractionsSent
    requestReflectionsReceived
    requestInteractionsReceived
    requestObjectInstanceInformation objectInstance:handle
    requestFOMmoduleData FOMmoduleIndicator:index
   report
    reportObjectClassPublication @federate numberOfClasses:count objectClass:handle
    + attributeList:handleList
    reportInteractionPublication @federate interactionClassList:handleList
    reportObjectClassSubscription @federate numberOfClasses:count objectClass:handle active:boolean
    + maxUpdateRate:updateRateName attributeList:handleList
    reportInteractionSubscription @federate interactionClassList:interactionSubList
    reportObjectInstancesThatCanBeDeleted @federate objectInstanceCounts:objectClassBasedCounts
    reportObjectInstancesUpdated @federate objectInstanceCounts:objectClassBasedCounts
    reportObjectInstancesReflected @federate objectInstanceCounts:objectClassBasedCounts
    reportUpdatesSent @federate transportation:transportationName
    + updateCounts:objectClassBasedCounts
    reportReflectionsReceived @federate transportation:transportationName
    + reflectCounts:objectClassBasedCounts
    reportInteractionsSent @federate transportation:transportationName interactionCounts
    reportInteractionsReceived @federate transportation:transportationName interactionCounts
    reportObjectInstanceInformation @federate objectInstance:handle
    + ownedInstanceAttributeList:handleList registeredClass:handle knownClass:handle
    reportException @federate service:unicodeString exception:unicodeString
    reportServiceInvocation @federate @serviceGroup service:unicodeString successIndicator:boolean
    + suppliedArguments:argumentList returnedArguments:argumentList exception:unicodeString
    + serialNumber:count
    reportMOMexception @federate service:unicodeString exception:unicodeString
    + parameterError:boolean
    reportFederateLost @federate federateName:unicodeString timeStamp:logicalTime
    + faultDescription:unicodeString
    reportFOMmoduleData @federate FOMmoduleIndicator:index FOMmoduleData:unicodeString
   service
    resignFederationExecution resignAction
    synchronizationPointAchieved label:unicodeString
    federateSaveBegun
    federateSaveComplete successIndicator:boolean
    federateRestoreComplete successIndicator:boolean
    publishObjectClassAttributes objectClass:handle attributeList:handleList
    unpublishObjectClassAttributes objectClass:handle attributeList:handleList
    publishInteractionClass interactionClass:handle
    unpublishInteractionClass interactionClass:handle
    subscribeObjectClassAttributes objectClass:handle attributeList:handleList active:boolean
    unsubscribeObjectClassAttributes objectClass:handle attributeList:handleList
    subscribeInteractionClass interactionClass:handle active:boolean
    unsubscribeInteractionClass interactionClass:handle
    deleteObjectInstance objectInstance:handle tag:opaqueData timeStamp:logicalTime
    localDeleteObjectInstance objectInstance:handle
    requestAttributeTransportationTypeChange objectInstance:handle attributeList:handleList
    + transportation:transportationName
    requestInteractionTransportationTypeChange interactionClass:handle
    + transportation:transportationName
    unconditionalAttributeOwnershipDivestiture objectInstance:handle attributeList:handleList
    enableTimeRegulation lookahead:timeInterval
    disableTimeRegulation
    enableTimeConstrained
    disableTimeConstrained
    timeAdvanceRequest timeStamp:logicalTime
    timeAdvanceRequestAvailable timeStamp:logicalTime
    nextMessageRequest timeStamp:logicalTime
    nextMessageRequestAvailable timeStamp:logicalTime
    flushQueueRequest timeStamp:logicalTime
    enableAsynchronousDelivery
    disableAsynchronousDelivery
    modifyLookahead lookahead:timeInterval
    changeAttributeOrderType objectInstance:handle attributeList:handleList sendOrder:orderType
    changeInteractionOrderType interactionClass:handle sendOrder:orderType
  federation
   adjust
    setSwitches autoProvide:switch
   request
    requestSynchronizationPoints
    requestSynchronizationPointStatus
    requestFOMmoduleData FOMmoduleIndicator:index
    requestMIMdata
   report
    reportSynchronizationPoints syncPoints:synchPointList
    reportSynchronizationPointStatus syncPointName:unicodeString
    + syncPointFederates:synchPointFederateList
    reportFOMmoduleData FOMmoduleIndicator:index FOMmoduleData:unicodeString
    reportMIMdata MIMdata:unicodeString
)";

// A line is a kind of datatype and its members, or an enumeration or a record and its parts. The
// names of enumerators are whole.
constexpr std::string_view kBasics = R"(
Big integer16BE:16 integer32BE:32 integer64BE:64 float32BE:32 float64BE:64 octetPairBE:16 octet:8
Little integer16LE:16 integer32LE:32 integer64LE:64 float32LE:32 float64LE:64 octetPairLE:16
)";

constexpr std::string_view kSimples = R"(
simple ASCIIchar:octet unicodeChar:octetPairBE byte:octet count:integer32BE seconds:integer32BE
+ msec:integer32BE normalizedFederateHandle:integer32BE index:integer32BE integer64Time:integer64BE
+ float64Time:float64BE
)";

constexpr std::string_view kEnumerations = R"(
boolean HLAfalse:0 HLAtrue:1
federateState ActiveFederate:1 FederateSaveInProgress:3 FederateRestoreInProgress:5
timeState TimeGranted:0 TimeAdvancing:1
ownership Unowned:0 Owned:1
resignAction DivestOwnership:1 DeleteObjectInstances:2 CancelPendingAcquisitions:3
+ DeleteObjectInstancesThenDivestOwnership:4
+ CancelPendingAcquisitionsThenDeleteObjectInstancesThenDivestOwnership:5 NoAction:6
orderType Receive:0 TimeStamp:1
switch Enabled:1 Disabled:0
synchPointStatus NoActivity:0 AttemptingToRegisterSynchPoint:1 MovingToSynchPoint:2
+ WaitingForRestOfFederation:3
normalizedServiceGroup FederationManagement:0 DeclarationManagement:1 ObjectManagement:2
+ OwnershipManagement:3 TimeManagement:4 DataDistributionManagement:5 SupportServices:6
)";

constexpr std::string_view kArrays = R"(
0 token:byte
Dynamic ASCIIstring:ASCIIchar unicodeString:unicodeChar opaqueData:byte handle:byte
+ transportationName:unicodeChar updateRateName:unicodeChar logicalTime:byte timeInterval:byte
+ handleList:handle interactionSubList:interactionSubscription argumentList:unicodeString
+ objectClassBasedCounts:objectClassBasedCount interactionCounts:interactionCount
+ synchPointList:unicodeString synchPointFederateList:synchPointFederate
+ moduleDesignatorList:unicodeString
)";

constexpr std::string_view kRecords = R"(
interactionSubscription interactionClass:handle active:boolean
objectClassBasedCount objectClass:handle count
interactionCount interactionClass:handle interactionCount:count
synchPointFederate federate:handle federateSynchStatus:synchPointStatus
)";

struct Row {
  std::size_t depth = 0;
  std::string_view head;
  std::vector<std::pair<std::string_view, std::string_view>> pairs{};
  std::string dimensions{};  // As XML.
};

std::vector<Row> rows_of(std::string_view table) {
  std::vector<Row> rows;
  for (std::size_t at = 1, line = 1; at < table.size();) {
    const std::size_t end = table.find_first_of(" \n", at);
    const std::string_view word = table.substr(at, end - at);
    if (word.starts_with('@')) {
      rows.back().dimensions += fmt::format("<dimension>HLA{}</dimension>", word.substr(1));
    } else if (!word.empty() && word != "+") {
      if (table.find_first_not_of(' ', line) == at) {
        rows.push_back({at - line, word});
      } else {
        rows.back().pairs.emplace_back(word.substr(0, word.find(':')),
                                       word.substr(word.find(':') + 1));
      }
    }
    at = end + 1;
    if (table[end] == '\n') line = at;
  }
  return rows;
}

std::string classes(std::string_view table, bool of_objects) {
  const char* kind = of_objects ? "objectClass" : "interactionClass";
  std::string xml;
  std::size_t open = 0;
  const auto close_to = [&](std::size_t depth) {
    for (; open > depth; --open) xml += fmt::format("</{}>\n", kind);
  };
  for (const Row& row : rows_of(table)) {
    close_to(row.depth);
    ++open;
    const std::string delivery = fmt::format(
        "<dimensions>{}</dimensions><transportation>HLAreliable</transportation><order>{}</order>",
        row.dimensions, row.depth == 0 ? "TimeStamp" : "Receive");
    xml += fmt::format("<{}><name>HLA{}</name>{}\n", kind, row.head, of_objects ? "" : delivery);
    for (const auto& [name, type] : row.pairs) {
      xml += fmt::format("<{0}><name>HLA{1}</name><dataType>HLA{2}</dataType>{3}</{0}>\n",
                         of_objects ? "attribute" : "parameter", name, type,
                         of_objects ? delivery : "");
    }
  }
  close_to(0);
  return xml;
}

// `pair` has the row's head as {0}, and the two halves of a pair as {1} and {2}. `whole` has the
// head, and then what its pairs have made.
std::string datatypes(const char* kind, std::string_view table, const char* pair,
                      const char* whole = "{1}") {
  std::string xml;
  for (const Row& row : rows_of(table)) {
    std::string parts;
    for (const auto& [first, second] : row.pairs) {
      parts += fmt::format(fmt::runtime(pair), row.head, first, second,
                           row.head == "0" ? "HLAfixedArray" : "HLAvariableArray");
    }
    xml += fmt::format(fmt::runtime(whole), row.head, parts);
  }
  return fmt::format("<{0}>\n{1}</{0}>\n", kind, xml);
}

std::string all_datatypes() {
  return datatypes("basicDataRepresentations", kBasics,
                   "<basicData><name>HLA{1}</name><size>{2}</size><endian>{0}</endian>"
                   "</basicData>\n") +
         datatypes("simpleDataTypes", kSimples,
                   "<simpleData><name>HLA{1}</name><representation>HLA{2}</representation>"
                   "</simpleData>\n") +
         datatypes("enumeratedDataTypes", kEnumerations,
                   "<enumerator><name>{1}</name><value>{2}</value></enumerator>",
                   "<enumeratedData><name>HLA{0}</name><representation>HLAinteger32BE"
                   "</representation>{1}</enumeratedData>\n") +
         datatypes("arrayDataTypes", kArrays,
                   "<arrayData><name>HLA{1}</name><dataType>HLA{2}</dataType><cardinality>{0}"
                   "</cardinality><encoding>{3}</encoding></arrayData>\n") +
         datatypes("fixedRecordDataTypes", kRecords,
                   "<field><name>HLA{1}</name><dataType>HLA{2}</dataType></field>",
                   "<fixedRecordData><name>HLA{0}</name><encoding>HLAfixedRecord</encoding>{1}"
                   "</fixedRecordData>\n");
}

constexpr std::string_view kFrame = R"(<?xml version="1.0" encoding="UTF-8"?>
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
<modelIdentification><name>HLAstandardMIM</name><type>FOM</type></modelIdentification>
<objects>
{}</objects>
<interactions>
{}</interactions>
<dimensions>
<dimension><name>HLAfederate</name><dataType>HLAnormalizedFederateHandle</dataType></dimension>
<dimension><name>HLAserviceGroup</name><dataType>HLAnormalizedServiceGroup</dataType>
<upperBound>7</upperBound></dimension>
</dimensions>
<transportations>
<transportation><name>HLAreliable</name><reliable>Yes</reliable></transportation>
<transportation><name>HLAbestEffort</name><reliable>No</reliable></transportation>
</transportations>
<dataTypes>
{}</dataTypes>
</objectModel>
)";

}  // namespace

const Module& standard_mim() {
  static const Module mim{
      "HLAstandardMIM",
      fmt::format(kFrame, classes(kObjects, true), classes(kInteractions, false), all_datatypes())};
  return mim;
}

}  // namespace tactus::protocols::hla
