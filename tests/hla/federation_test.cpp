// Connections, executions, modules, resignations and synchronization points.
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using Modules = std::vector<std::wstring>;

template <class Error, class Call>
std::string complaint(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return narrow(error.what());
  }
  return "no exception";
}

std::string model_of(const std::string& classes) {
  return R"(<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010"><objects><objectClass>)"
         "<name>HLAobjectRoot</name>" +
         classes + "</objectClass></objects></objectModel>";
}

std::string attribute_of(const std::string& name) {
  return "<attribute><name>" + name +
         "</name><transportation>HLAreliable</transportation>"
         "<order>Receive</order></attribute>";
}

std::string class_of(const std::string& name, const std::string& attribute) {
  return "<objectClass><name>" + name + "</name>" + attribute_of(attribute) + "</objectClass>";
}

class Federation : public Hla {
 protected:
  // Runs leaver.cpp to its end, and gives its wait status.
  int leave(const std::string& way, const std::string& module = "") {
    Names words{TACTUS_LEAVER, narrow(rti().address()), narrow(execution), way};
    if (!module.empty()) words.push_back(module);
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t process = 0;
    int status = -1;
    if (posix_spawn(&process, TACTUS_LEAVER, nullptr, nullptr, arguments.data(), environ) == 0)
      waitpid(process, &status, 0);
    return status;
  }

  Folder folder;
};

TEST_F(Federation, ServicesNeedAConnectionAndThenAMembership) {
  Federate& a = connect();
  EXPECT_THROW(a->connect(a.ambassador(), HLA_EVOKED, rti().address()), AlreadyConnected);
  EXPECT_THROW(a->getObjectClassHandle(L"Vehicle"), FederateNotExecutionMember);
  EXPECT_THROW(a->enableTimeConstrained(), FederateNotExecutionMember);
  EXPECT_THROW(a->resignFederationExecution(NO_ACTION), FederateNotExecutionMember);
  a->disconnect();
  a->disconnect();
  EXPECT_THROW(a->createFederationExecution(execution, L"nowhere.xml"), NotConnected);
  EXPECT_THROW(a->destroyFederationExecution(execution), NotConnected);
  EXPECT_THROW(a->listFederationExecutions(), NotConnected);
  EXPECT_THROW(a->joinFederationExecution(L"tester", execution), NotConnected);
  EXPECT_THROW(a->getObjectClassHandle(L"Vehicle"), NotConnected);
  EXPECT_FALSE(a->evokeCallback(0));

  a->connect(a.ambassador(), HLA_EVOKED, rti().address());
  a->createFederationExecution(execution, modules[0]);
  EXPECT_TRUE(a->joinFederationExecution(L"tester", execution).isValid());
  EXPECT_THROW(a->disconnect(), FederateIsExecutionMember);
  a->resignFederationExecution(NO_ACTION);
  a->disconnect();
}

TEST_F(Federation, TheAddressComesFromTheSettingsOrTheEnvironment) {
  Federate& a = connect();
  const std::wstring place = rti().address().substr(std::wstring(L"tcp://").size());
  const std::wstring port = place.substr(place.find(L':') + 1);
  unsetenv("TACTUS_RTI");
  for (const std::wstring& settings :
       {L"rti://" + place, L"crcAddress=" + place, L"crcHost=127.0.0.1\ncrcPort=" + port}) {
    a->disconnect();
    a->connect(a.ambassador(), HLA_EVOKED, settings);
    EXPECT_THROW(a->destroyFederationExecution(execution), FederationExecutionDoesNotExist);
  }
  a->disconnect();
  EXPECT_THAT(complaint<ConnectionFailed>([&] { a->connect(a.ambassador(), HLA_EVOKED); }),
              HasSubstr("TACTUS_RTI"));
  EXPECT_THROW(a->connect(a.ambassador(), HLA_EVOKED, L"thread://"),
               InvalidLocalSettingsDesignator);
  setenv("TACTUS_RTI", narrow(rti().address()).c_str(), 1);
  EXPECT_NO_THROW(a->connect(a.ambassador(), HLA_EVOKED));
  unsetenv("TACTUS_RTI");
}

TEST_F(Federation, ConnectingFailsWhereNoRtiListens) {
  Federate& a = connect();
  a->disconnect();
  setenv("TACTUS_JOIN_TIMEOUT", "0.05", 1);
  EXPECT_THROW(a->connect(a.ambassador(), HLA_EVOKED, wide("ipc://" + folder.path() + "/rti")),
               ConnectionFailed);
  unsetenv("TACTUS_JOIN_TIMEOUT");
  EXPECT_THROW(a->listFederationExecutions(), NotConnected);
}

TEST_F(Federation, ALostConnectionIsToldAndCanBeMadeAgain) {
  for (const auto& [model, signal] : {std::pair(HLA_EVOKED, SIGKILL), {HLA_IMMEDIATE, SIGTERM}}) {
    start_own_rti();
    Federate& a = join("a", model);
    rti().stop(signal);
    EXPECT_THAT(a.until("connection-lost"), ElementsAre(StartsWith("connection-lost ")));
    EXPECT_THROW(a->resignFederationExecution(NO_ACTION), NotConnected);
    a->connect(a.ambassador(), model, Rti::shared().address());
    a->createFederationExecution(execution, modules);
    a->joinFederationExecution(L"tester", execution);
    a->resignFederationExecution(NO_ACTION);
    a->destroyFederationExecution(execution);
  }
}

TEST_F(Federation, ExecutionsAreCreatedListedAndDestroyed) {
  start_own_rti();
  Federate& a = connect();
  a->createFederationExecution(L"Zürich", modules);
  a->createFederationExecution(L"Bern", modules, L"HLAinteger64Time");
  EXPECT_THROW(a->createFederationExecution(L"Bern", modules), FederationExecutionAlreadyExists);
  EXPECT_THAT(complaint<CouldNotCreateLogicalTimeFactory>(
                  [&] { a->createFederationExecution(L"Basel", modules, L"Sundial"); }),
              HasSubstr("not offered"));
  a->listFederationExecutions();
  EXPECT_HEARD(a, "executions Bern:HLAinteger64Time Zürich:HLAfloat64Time");

  a->joinFederationExecution(L"tester", L"Bern");
  EXPECT_THROW(a->destroyFederationExecution(L"Bern"), FederatesCurrentlyJoined);
  a->resignFederationExecution(NO_ACTION);
  a->destroyFederationExecution(L"Bern");
  EXPECT_THROW(a->destroyFederationExecution(L"Bern"), FederationExecutionDoesNotExist);
  EXPECT_THROW(a->joinFederationExecution(L"tester", L"Bern"), FederationExecutionDoesNotExist);
  a->listFederationExecutions();
  EXPECT_HEARD(a, "executions Zürich:HLAfloat64Time");
}

TEST_F(Federation, ExecutionsShareNothing) {
  Federate& a = join("a");
  Federate& b = join("b");
  Federate& other = connect();
  other->createFederationExecution(execution + L"-other", modules);
  other->joinFederationExecution(L"a", L"tester", execution + L"-other");
  for (Federate* each : {&b, &other}) each->subscribe("Chat");
  a.publish("Chat");
  a.send("Chat");
  EXPECT_HEARD(b, "receive Chat");
  EXPECT_SILENCE(other);
  EXPECT_THROW(other->getFederateHandle(L"b"), NameNotFound);
}

TEST_F(Federation, EachMemberHasANameAndAHandleOfItsOwn) {
  Federate& a = join("a");
  Federate& b = connect();
  EXPECT_THROW(a->joinFederationExecution(L"tester", execution), FederateAlreadyExecutionMember);
  EXPECT_THROW(b->joinFederationExecution(L"a", L"tester", execution), FederateNameAlreadyInUse);
  const FederateHandle nameless = b->joinFederationExecution(L"tester", execution);
  EXPECT_NE(nameless, a.handle);
  EXPECT_EQ(a->getFederateHandle(a->getFederateName(nameless)), nameless);
  a->resignFederationExecution(NO_ACTION);
  EXPECT_NE(a->joinFederationExecution(L"a", L"tester", execution), a.handle);
}

TEST_F(Federation, AModuleThatCannotBeUsedCreatesNothing) {
  Federate& a = connect();
  const auto create = [&](const Modules& given) { a->createFederationExecution(execution, given); };
  const std::wstring broken =
      folder.write("broken.xml", "<objectModel>\n<objects>\n</objectModel>");
  const std::wstring clash = folder.write("clash.xml", model_of(class_of("Light", "Watts")));
  EXPECT_THAT(complaint<CouldNotOpenFDD>([&] { create({L"nowhere.xml"}); }),
              HasSubstr("nowhere.xml"));
  EXPECT_THAT(complaint<ErrorReadingFDD>([&] { create({broken}); }), HasSubstr("broken.xml:"));
  EXPECT_THAT(complaint<InconsistentFDD>([&] { create({modules[0], clash}); }),
              HasSubstr("clash.xml:1"));
  EXPECT_THROW(a->destroyFederationExecution(execution), FederationExecutionDoesNotExist);

  create(modules);
  const auto join_with = [&](const Modules& given) {
    a->joinFederationExecution(L"tester", execution, given);
  };
  const std::wstring boats = folder.write("boats.xml", model_of(class_of("Boat", "Draught")));
  EXPECT_THROW(join_with({L"nowhere.xml"}), CouldNotOpenFDD);
  EXPECT_THROW(join_with({broken}), ErrorReadingFDD);
  EXPECT_THROW(join_with({boats, clash}), InconsistentFDD);
  join_with(modules);
  EXPECT_THROW(a.object_class("Boat"), NameNotFound);
}

TEST_F(Federation, AModuleAtJoinReachesThoseWhoHaveJoined) {
  Federate& a = join("a");
  const ObjectClassHandle light = a.object_class("Light");
  folder.write("more boats.xml", model_of(class_of("Boat", "Draught")));
  const std::wstring path = wide(folder.path() + "/more%20boats.xml");
  Federate& b = connect();
  b->joinFederationExecution(L"tester", execution,
                             {L"file://" + path, L"file:" + path, L"file://localhost" + path});
  a.confirm();
  EXPECT_EQ(a.object_class("Light"), light);
  a.subscribe("Boat", {"Draught"});
  b.publish("Boat", {"Draught"});
  b.update(b.create("Boat", "ark"), {{"Draught", "15"}});
  EXPECT_HEARD(a, "discover ark Boat", "reflect ark Draught=15");
}

TEST_F(Federation, ACustomMimTakesThePlaceOfTheStandardOne) {
  Federate& a = connect();
  const auto create = [&](const std::wstring& mim) {
    a->createFederationExecutionWithMIM(execution, modules, mim);
  };
  EXPECT_THROW(create(L"HLAstandardMIM"), DesignatorIsHLAstandardMIM);
  EXPECT_THROW(create(L"nowhere.xml"), CouldNotOpenMIM);
  EXPECT_THROW(create(folder.write("broken.xml", "<objectModel>")), ErrorReadingMIM);
  create(folder.write("mim.xml", model_of(attribute_of("HLAprivilegeToDeleteObject") +
                                          class_of("Steward", "Mood"))));
  a->joinFederationExecution(L"tester", execution);
  EXPECT_TRUE(a.attribute("Steward", "Mood").isValid());
  EXPECT_TRUE(a.object_class("Vehicle").isValid());
  a->resignFederationExecution(NO_ACTION);
  a->destroyFederationExecution(execution);

  create(L"");
  a->joinFederationExecution(L"tester", execution);
  EXPECT_TRUE(a.object_class("HLAmanager.HLAfederate").isValid());
  EXPECT_THROW(a.object_class("Steward"), NameNotFound);
}

// `a` has registered "own", and holds the Colour of "lent", which is b's.
struct Resigning : Hla {
  Resigning() {
    for (Federate* each : {&a, &b}) {
      each->publish("Light", {"Colour"});
      each->subscribe("Light", {"Colour"});
    }
    own = a.create("Light", "own");
    lent = b.create("Light", "lent");
    forget();
  }

  void lend() {
    b->unconditionalAttributeOwnershipDivestiture(lent, colour);
    a->attributeOwnershipAcquisitionIfAvailable(lent, colour);
    forget();
  }

  Federate& a = join("a");
  Federate& b = join("b");
  AttributeHandleSet colour = a.attributes("Light", {"Colour"});
  ObjectInstanceHandle own;
  ObjectInstanceHandle lent;
};

TEST_F(Resigning, NoActionIsForThoseWhoOwnNothing) {
  EXPECT_THROW(a->resignFederationExecution(static_cast<ResignAction>(6)), InvalidResignAction);
  EXPECT_THROW(a->resignFederationExecution(NO_ACTION), FederateOwnsAttributes);
  EXPECT_THROW(a->resignFederationExecution(CANCEL_PENDING_OWNERSHIP_ACQUISITIONS),
               FederateOwnsAttributes);
  a->deleteObjectInstance(own, bytes());
  a->resignFederationExecution(NO_ACTION);
  EXPECT_THROW(b->getFederateHandle(L"a"), NameNotFound);
}

TEST_F(Resigning, DivestingLeavesTheObjectsToOthers) {
  a->resignFederationExecution(UNCONDITIONALLY_DIVEST_ATTRIBUTES);
  EXPECT_THAT(b.heard(), ElementsAre(StartsWith("offered own Colour")));
  b->queryAttributeOwnership(own, *colour.begin());
  EXPECT_HEARD(b, "unowned own Colour");
}

TEST_F(Resigning, DeletingRemovesItsObjects) {
  a->resignFederationExecution(DELETE_OBJECTS);
  EXPECT_HEARD(b, "remove own");
}

TEST_F(Resigning, WhatItCannotDeleteItMustDivest) {
  lend();
  EXPECT_THROW(a->resignFederationExecution(DELETE_OBJECTS), FederateOwnsAttributes);
  EXPECT_SILENCE(b);
  a->resignFederationExecution(DELETE_OBJECTS_THEN_DIVEST);
  b->queryAttributeOwnership(lent, *colour.begin());
  EXPECT_THAT(b.heard(), ::testing::IsSupersetOf({"remove own", "unowned lent Colour"}));
}

TEST_F(Resigning, AnAcquisitionMustBeCancelled) {
  a->attributeOwnershipAcquisition(lent, colour, bytes());
  forget();
  for (const ResignAction action :
       {UNCONDITIONALLY_DIVEST_ATTRIBUTES, DELETE_OBJECTS, DELETE_OBJECTS_THEN_DIVEST})
    EXPECT_THROW(a->resignFederationExecution(action), OwnershipAcquisitionPending);
  a->resignFederationExecution(CANCEL_THEN_DELETE_THEN_DIVEST);
  EXPECT_HEARD(b, "remove own");
}

TEST_F(Resigning, ACancelledAcquisitionLeavesTheOwnerItsAttribute) {
  a->deleteObjectInstance(own, bytes());
  a->attributeOwnershipAcquisition(lent, colour, bytes());
  EXPECT_THROW(a->resignFederationExecution(NO_ACTION), OwnershipAcquisitionPending);
  a->resignFederationExecution(CANCEL_PENDING_OWNERSHIP_ACQUISITIONS);
  AttributeHandleSet divested = colour;
  b->attributeOwnershipDivestitureIfWanted(lent, colour, divested);
  EXPECT_TRUE(divested.empty());
}

TEST_F(Resigning, OneThatVanishesFollowsItsDirective) {
  EXPECT_EQ(a->getAutomaticResignDirective(), CANCEL_THEN_DELETE_THEN_DIVEST);
  EXPECT_THROW(a->setAutomaticResignDirective(static_cast<ResignAction>(6)), InvalidResignAction);
  a->setAutomaticResignDirective(UNCONDITIONALLY_DIVEST_ATTRIBUTES);
  EXPECT_EQ(a->getAutomaticResignDirective(), UNCONDITIONALLY_DIVEST_ATTRIBUTES);
  a.vanish();
  EXPECT_THAT(b.until("offered"), ElementsAre(StartsWith("offered own Colour")));
}

TEST_F(Federation, AProgramMayEndInAnyWayWhileItIsJoined) {
  Federate& a = join("a");
  a.subscribe("Light", {"Colour"});
  for (const std::string way : {"die", "return", "exit-immediate", "exit-evoked"}) {
    EXPECT_EQ(leave(way), way == "die" ? SIGKILL : 0) << way;
    EXPECT_THAT(a.until("remove"), ElementsAre(StartsWith("discover"), StartsWith("remove")));
    EXPECT_THROW(a->getFederateHandle(L"leaver"), NameNotFound);
  }
}

TEST_F(Federation, AProgramsOwnFactoryChoosesTheDefaultTime) {
  ASSERT_EQ(leave("return", narrow(modules[0])), 0);
  Federate& a = connect();
  a->joinFederationExecution(L"tester", execution);
  EXPECT_EQ(a->getTimeFactory()->getName(), L"HLAinteger64Time");
}

TEST_F(Federation, APointForAllWaitsForLateJoinersToo) {
  Federate& a = join("a");
  EXPECT_THROW(a->synchronizationPointAchieved(L"go"), SynchronizationPointLabelNotAnnounced);
  a->registerFederationSynchronizationPoint(L"go", bytes("now"));
  a->registerFederationSynchronizationPoint(L"go", bytes());
  EXPECT_HEARD(a, "point-registered go", "announce go tag=now", "point-failed go not-unique");
  Federate& b = join("b");
  EXPECT_HEARD(b, "announce go tag=now");
  a->synchronizationPointAchieved(L"go");
  EXPECT_SILENCE(a);
  b->synchronizationPointAchieved(L"go", false);
  EXPECT_HEARD(a, "synchronized go failed b");
  EXPECT_HEARD(b, "synchronized go failed b");
  b->registerFederationSynchronizationPoint(L"go", bytes(), {});
  EXPECT_HEARD(a, "announce go");
}

TEST_F(Federation, APointForSomeWaitsOnlyForThoseOfThemWhoStay) {
  Federate& a = join("a");
  Federate& b = join("b");
  Federate& c = join("c");
  a->registerFederationSynchronizationPoint(L"go", bytes(), {b.handle, c.handle});
  EXPECT_HEARD(a, "point-registered go");
  EXPECT_THROW(a->synchronizationPointAchieved(L"go"), SynchronizationPointLabelNotAnnounced);
  EXPECT_SILENCE(join("d"));
  EXPECT_HEARD(b, "announce go");
  b->synchronizationPointAchieved(L"go");
  EXPECT_SILENCE(b);
  c->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(b, "synchronized go");

  a->registerFederationSynchronizationPoint(L"go", bytes(), {b.handle, c.handle});
  EXPECT_HEARD(a, "point-failed go not-joined");
  EXPECT_THROW(a->registerFederationSynchronizationPoint(L"go", bytes(), {FederateHandle()}),
               InvalidFederateHandle);
}

}  // namespace
}  // namespace tactus::hla_test
