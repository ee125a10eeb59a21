// The orders by which the management object model acts for a federate.
#include "tests/hla/mom.hpp"

namespace tactus::hla_test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(Mom, WrongOrdersAreReported) {
  service("HLAdisableTimeRegulation");
  Values report = reports("HLAreportMOMexception").at(0);
  EXPECT_EQ(words(report["HLAservice"]),
            "HLAinteractionRoot.HLAmanager.HLAfederate.HLAservice.HLAdisableTimeRegulation");
  EXPECT_EQ(report["HLAparameterError"], number(0));
  order("HLAadjust.HLAsetTiming");
  order("HLAadjust.HLAsetTiming", {{"HLAreportPeriod", "x"}});
  order("HLAadjust.HLAsetTiming", {{"HLAreportPeriod", number(-1)}});
  order("HLArequest.HLArequestPublications", {{"HLAfederate", opaque("abc")}});
  order("HLArequest.HLArequestFOMmoduleData", {{"HLAFOMmoduleIndicator", number(0)}});
  order("HLArequest.HLArequestPublications", {{"HLAfederate", opaque("12345678")}});
  service("HLApublishInteractionClass", {{"HLAinteractionClass", opaque("12345678")}});
  order("HLAservice");
  const string bad = "parameters: InvalidParameter: ";
  EXPECT_THAT(errors(), ElementsAre(bad + "HLAreportPeriod is missing",
                                    StartsWith(bad + "HLAreportPeriod is malformed"),
                                    StartsWith(bad + "HLAreportPeriod must be from 0"),
                                    bad + "HLAfederate needs 8 bytes, and has 3",
                                    StartsWith(bad + "HLAFOMmoduleIndicator counts from 0"),
                                    StartsWith("state: FederateNotExecutionMember"),
                                    StartsWith("state: InteractionClassNotDefined"),
                                    HasSubstr("does not offer HLAservice")));
}

TEST_F(Mom, DeclaresForAFederate) {
  const Values name{{"HLAobjectClass", car()}, {"HLAattributeList", list({field("Name")})}};
  const Values chat{{"HLAinteractionClass", kind("Chat")}};
  const auto active = [](Values values) {
    values["HLAactive"] = number(1);
    return values;
  };
  boss().publish("Vehicle.Car", {"Name"});
  const auto cab = boss().create("Vehicle.Car", "cab");
  service("HLAsubscribeObjectClassAttributes", active(name));
  service("HLAsubscribeInteractionClass", active(chat));
  service("HLApublishObjectClassAttributes", name);
  service("HLApublishInteractionClass", chat);
  send("Chat");
  EXPECT_HEARD(a(), "discover cab Vehicle.Car", "receive Chat");
  a().send("Chat");
  a().create("Vehicle.Car", "own");

  service("HLAunsubscribeObjectClassAttributes", name);
  service("HLAunsubscribeInteractionClass", chat);
  service("HLAunpublishObjectClassAttributes", name);
  service("HLAunpublishInteractionClass", chat);
  send("Chat");
  boss().update(cab, {{"Name", "x"}});
  EXPECT_SILENCE(a());
  EXPECT_THROW(a().send("Chat"), InteractionClassNotPublished);
  EXPECT_THROW(a()->registerObjectInstance(a().object_class("Vehicle.Car")),
               ObjectClassNotPublished);
  service("HLAlocalDeleteObjectInstance", {{"HLAobjectInstance", id(cab)}});
  EXPECT_THROW(a().object("cab"), ObjectInstanceNotKnown);
}

TEST_F(Mom, ManagesObjectsAndMessagesForAFederate) {
  a().publish("Vehicle.Car", {"Name", "Fuel"});
  a().publish("Chat");
  a().regulate(1);
  boss().subscribe("Vehicle.Car", {"Name", "Fuel"});
  boss().subscribe("Chat");
  const auto cab = a().create("Vehicle.Car", "cab");
  const auto of_cab = [&](const string& attribute, Values more = {}) {
    more.insert({{"HLAobjectInstance", id(cab)}, {"HLAattributeList", list({field(attribute)})}});
    return more;
  };
  const string best_effort = unicode("HLAbestEffort");
  service("HLArequestAttributeTransportationTypeChange",
          of_cab("Name", {{"HLAtransportation", best_effort}}));
  service("HLArequestInteractionTransportationTypeChange",
          {{"HLAinteractionClass", kind("Chat")}, {"HLAtransportation", best_effort}});
  service("HLAchangeAttributeOrderType", of_cab("Name", {{"HLAsendOrder", number(1)}}));
  service("HLAchangeInteractionOrderType",
          {{"HLAinteractionClass", kind("Chat")}, {"HLAsendOrder", number(1)}});
  service("HLAunconditionalAttributeOwnershipDivestiture", of_cab("Fuel"));
  EXPECT_HEARD(a(), "transportation-changed cab Name best-effort",
               "transportation-changed Chat best-effort");
  EXPECT_THROW(a().update(cab, {{"Fuel", "1"}}), AttributeNotOwned);
  a().update(cab, {{"Name", "x"}}, 2);
  a().send("Chat", {}, 2);
  service(
      "HLAdeleteObjectInstance",
      {{"HLAobjectInstance", id(cab)}, {"HLAtag", opaque("bye")}, {"HLAtimeStamp", time_of(3)}});
  EXPECT_HEARD(boss(), "discover cab Vehicle.Car", "reflect cab Name=x at 2 sent-tso best-effort",
               "receive Chat at 2 sent-tso best-effort", "remove cab at 3 sent-tso tag=bye");
  EXPECT_THROW(a().object("cab"), ObjectInstanceNotKnown);
}

// `a` takes no callback until all the orders are done.
TEST_F(Mom, ManagesTimeForAFederate) {
  service("HLAenableTimeRegulation", {{"HLAlookahead", time_of(1)}});
  service("HLAenableTimeConstrained");
  service("HLAenableAsynchronousDelivery");
  double time = 0;
  for (const char* each :
       {"HLAtimeAdvanceRequest", "HLAtimeAdvanceRequestAvailable", "HLAnextMessageRequest",
        "HLAnextMessageRequestAvailable", "HLAflushQueueRequest"}) {
    service(each, {{"HLAtimeStamp", time_of(++time)}});
  }
  service("HLAmodifyLookahead", {{"HLAlookahead", time_of(2)}});
  EXPECT_HEARD(a(), "regulating 0", "constrained 0", "grant 1", "grant 2", "grant 3", "grant 4",
               "grant 5");
  const auto now = a().at(0);
  const auto lookahead = a().span(0);
  a()->queryLogicalTime(*now.value);
  a()->queryLookahead(*lookahead.value);
  EXPECT_EQ(text(*now.value) + " " + text(*lookahead.value), "5 2");
  EXPECT_THROW(a()->enableAsynchronousDelivery(), AsynchronousDeliveryAlreadyEnabled);

  for (const char* each : {"TimeRegulation", "TimeConstrained", "AsynchronousDelivery"})
    service(string("HLAdisable") + each);
  EXPECT_THROW(a()->disableTimeRegulation(), TimeRegulationIsNotEnabled);
  EXPECT_THROW(a()->disableTimeConstrained(), TimeConstrainedIsNotEnabled);
  EXPECT_THROW(a()->disableAsynchronousDelivery(), AsynchronousDeliveryAlreadyDisabled);
}

TEST_F(Mom, AdvancesAFederateThatHasBeenInAHurry) {
  for (int step = 1; step <= 200; ++step) {
    a()->timeAdvanceRequest(a().at(step));
    a().until("grant");
  }
  send(kFederate + string(".HLAservice.HLAtimeAdvanceRequest"),
       {{"HLAfederate", id(a().handle)}, {"HLAtimeStamp", time_of(500)}});
  EXPECT_EQ(a().until("grant"), Lines{"grant 500"});
  a()->timeAdvanceRequest(a().at(501));
  EXPECT_HEARD(a(), "grant 501");
}

TEST_F(Mom, MakesAFederateResign) {
  a().publish("Light", {"Colour"});
  a().create("Light", "red");
  boss().subscribe("Light", {"Colour"});
  service("HLAresignFederationExecution", {{"HLAresignAction", number(6)}});
  EXPECT_THAT(errors(), ElementsAre(StartsWith("state: FederateOwnsAttributes")));
  service("HLAresignFederationExecution", {{"HLAresignAction", number(2)}});
  EXPECT_HEARD(boss(), "remove red");
  EXPECT_THROW(a()->enableTimeConstrained(), FederateNotExecutionMember);
  service("HLAresignFederationExecution",
          {{"HLAfederate", id(boss().handle)}, {"HLAresignAction", number(6)}});
  EXPECT_THROW(boss()->enableTimeConstrained(), FederateNotExecutionMember);
}

TEST_F(Mom, SavesAndRestoresForAFederate) {
  const auto finish = [&](const string& name, const Values& more) {
    Values values = more;
    values["HLAfederate"] = id(a().handle);
    boss().send(kFederate + (".HLAservice." + name), values);
  };
  for (const char* each : {"SaveBegun", "SaveComplete", "RestoreComplete"})
    boss().publish(kFederate + (string(".HLAservice.HLAfederate") + each));
  a().publish("Chat");
  boss()->requestFederationSave(L"one");
  forget();
  finish("HLAfederateSaveBegun", {});
  finish("HLAfederateSaveComplete", {{"HLAsuccessIndicator", number(1)}});
  boss()->federateSaveBegun();
  boss()->federateSaveComplete();
  EXPECT_EQ(a().until("saved"), Lines{"saved"});
  boss().until("saved");

  a()->unpublishInteractionClass(a().interaction("Chat"));
  boss()->requestFederationRestore(L"one");
  forget();
  finish("HLAfederateRestoreComplete", {{"HLAsuccessIndicator", number(1)}});
  boss()->federateRestoreComplete();
  EXPECT_HEARD(a(), "restored");
  EXPECT_NO_THROW(a().send("Chat"));
}

TEST_F(Mom, TheRtiSubscribesToItsOrders) {
  const string timing = kFederate + string(".HLAadjust.HLAsetTiming");
  a()->enableInteractionRelevanceAdvisorySwitch();
  a().publish(timing);
  EXPECT_HEARD(a(), "interactions-on " + timing);
}

}  // namespace
}  // namespace tactus::hla_test
