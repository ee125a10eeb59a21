// Saving and restoring a federation.
#include <filesystem>
#include <fstream>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

namespace fs = std::filesystem;
using Federates = std::vector<Federate*>;

void complete_save(const Federates& all) {
  for (Federate* each : all) {
    (*each)->federateSaveBegun();
    (*each)->federateSaveComplete();
  }
}

// These two drop the lines up to the end of it.
void save(const Federates& all, const wchar_t* label = L"s") {
  (*all[0])->requestFederationSave(label);
  for (Federate* each : all) each->until("save ");
  complete_save(all);
  for (Federate* each : all) each->until("saved");
}

void restore(const Federates& all, const wchar_t* label = L"s") {
  (*all[0])->requestFederationRestore(label);
  for (Federate* each : all) {
    each->until("restore ");
    (*each)->federateRestoreComplete();
  }
  for (Federate* each : all) each->until("restored");
}

class Saves : public Hla {
 protected:
  Saves() {
    a.publish("Signal");
    b.subscribe("Signal");
  }

  void manage_time() {
    for (Federate* each : both) each->regulate(1);
    for (Federate* each : both) each->constrain();
  }
  void begin_restore() {
    save(both);
    a->requestFederationRestore(L"s");
    forget();
  }
  fs::path file(const char* name) { return fs::path(rti().saves()) / narrow(execution) / name; }

  Federate& a = join("a");
  Federate& b = join("b");
  const Federates both{&a, &b};
};

TEST_F(Saves, ASaveEndsWhenAllHaveCompletedIt) {
  a->queryFederationSaveStatus();
  a->requestFederationSave(L"s");
  EXPECT_HEARD(a, "save-status a:none b:none", "save s");
  EXPECT_HEARD(b, "save s");
  a->federateSaveBegun();
  a->queryFederationSaveStatus();
  a->federateSaveComplete();
  b->federateSaveBegun();
  a->queryFederationSaveStatus();
  EXPECT_HEARD(a, "save-status a:saving b:instructed", "save-status a:waiting b:saving");
  b->federateSaveComplete();
  EXPECT_HEARD(a, "saved");
  EXPECT_HEARD(b, "saved");
}

TEST_F(Saves, TheStepsOfASaveComeInOrder) {
  EXPECT_THROW(a->federateSaveBegun(), SaveNotInitiated);
  EXPECT_THROW(a->federateSaveComplete(), FederateHasNotBegunSave);
  EXPECT_THROW(a->abortFederationSave(), SaveNotInProgress);
  a->requestFederationSave(L"s");
  EXPECT_THROW(a->federateSaveBegun(), SaveNotInitiated);
  forget();
  EXPECT_THROW(a->federateSaveNotComplete(), FederateHasNotBegunSave);
  EXPECT_THROW(connect()->requestFederationSave(L"s"), FederateNotExecutionMember);
}

TEST_F(Saves, OtherServicesAreRefusedDuringASaveOrARestore) {
  const auto time = a.at(1);
  const std::vector<std::function<void()>> services{
      [&] { a.send("Signal"); },
      [&] { a.subscribe("Chat"); },
      [&] { a->timeAdvanceRequest(time); },
      [&] { a->queryLogicalTime(*time.value); },
      [&] { a->queryGALT(*time.value); },
      [&] { a->createRegion({}); },
      [&] { a->unconditionalAttributeOwnershipDivestiture({}, {}); },
      [&] { a->registerFederationSynchronizationPoint(L"p", bytes()); },
      [&] { a->requestFederationSave(L"t"); },
      [&] { a->requestFederationRestore(L"s"); },
      [&] { join("c"); }};
  a->requestFederationSave(L"s");
  forget();
  for (const auto& call : services) EXPECT_THROW(call(), SaveInProgress);
  EXPECT_THROW(a->federateRestoreComplete(), SaveInProgress);
  EXPECT_THROW(a->queryFederationRestoreStatus(), SaveInProgress);
  complete_save(both);
  a->requestFederationRestore(L"s");
  forget();
  for (const auto& call : services) EXPECT_THROW(call(), RestoreInProgress);
  EXPECT_THROW(a->federateSaveBegun(), RestoreInProgress);
  EXPECT_THROW(a->queryFederationSaveStatus(), RestoreInProgress);
}

TEST_F(Saves, AFailedSaveLeavesNoFileAndTheFederationGoesOn) {
  a->requestFederationSave(L"s");
  forget();
  a->federateSaveBegun();
  a->federateSaveNotComplete();
  complete_save({&b});
  EXPECT_HEARD(a, "not-saved federate-failed");
  a.send("Signal");
  EXPECT_HEARD(b, "not-saved federate-failed", "receive Signal");
  a->requestFederationRestore(L"s");
  EXPECT_HEARD(a, "restore-refused s");
  EXPECT_SILENCE(b);
}

TEST_F(Saves, AnAbortOrAResignationFailsASave) {
  a->requestFederationSave(L"s");
  forget();
  b->abortFederationSave();
  EXPECT_HEARD(a, "not-saved aborted");
  EXPECT_HEARD(b, "not-saved aborted");
  a->requestFederationSave(L"s");
  forget();
  complete_save({&a});
  b->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(a, "not-saved federate-resigned");
}

TEST_F(Saves, AFileThatCannotBeWrittenFailsTheSave) {
  fs::create_directories(file("s.save"));
  a->requestFederationSave(L"s");
  forget();
  complete_save(both);
  EXPECT_HEARD(a, "not-saved rti-unable");
  EXPECT_EQ(std::distance(fs::directory_iterator(file("")), {}), 1);
}

TEST_F(Saves, AnyLabelMakesAFileInTheFolder) {
  save(both, L"../é 1");
  EXPECT_TRUE(fs::exists(file("%2E%2E%2F%C3%A9%201.save")));
  a->requestFederationRestore(L"../é 1");
  EXPECT_HEARD(b, "restore-begun", "restore ../é 1 as b");
}

TEST_F(Saves, ATimedSaveComesAfterAllMessagesOfItsTimeAndBeforeTheGrant) {
  manage_time();
  Federate& loose = join("loose");
  a.send("Signal", {}, 5);
  a.send("Signal", {}, 6);
  a->requestFederationSave(L"s", a.at(5));
  b->timeAdvanceRequest(b.at(9));
  a->timeAdvanceRequest(a.at(4));
  EXPECT_HEARD(a, "grant 4");
  EXPECT_SILENCE(loose);
  a->timeAdvanceRequest(a.at(5));
  EXPECT_HEARD(a, "save s at 5");
  EXPECT_HEARD(b, "receive Signal at 5 tso", "save s at 5");
  EXPECT_HEARD(loose, "save s at 5");
  complete_save({&a, &b, &loose});
  for (const bool again : {false, true}) {
    if (again) restore({&a, &b, &loose});
    EXPECT_EQ(a.until("grant").back(), "grant 5");
    a->timeAdvanceRequest(a.at(9));
    EXPECT_THAT(b.heard(), ::testing::IsSupersetOf({"receive Signal at 6 tso", "grant 9"}));
    EXPECT_HEARD(a, "grant 9");
  }
}

TEST_F(Saves, ATimedSaveLetsAnAvailableAdvanceReachItsTime) {
  manage_time();
  a.send("Signal", {}, 5);
  a->requestFederationSave(L"s", a.at(5));
  a->nextMessageRequest(a.at(9));
  b->nextMessageRequestAvailable(b.at(9));
  EXPECT_HEARD(b, "receive Signal at 5 tso", "grant 5");
  b->flushQueueRequest(b.at(9));
  EXPECT_HEARD(b, "save s at 5");
}

TEST_F(Saves, ALaterRequestReplacesATimedOneAndThePastIsRefused) {
  manage_time();
  a->requestFederationSave(L"first", a.at(5));
  b->requestFederationSave(L"second", b.at(8));
  for (Federate* each : both) (*each)->timeAdvanceRequest(a.at(6));
  EXPECT_HEARD(a, "grant 6");
  EXPECT_HEARD(b, "grant 6");
  EXPECT_THROW(a->requestFederationSave(L"third", a.at(5)), LogicalTimeAlreadyPassed);
  for (Federate* each : both) (*each)->timeAdvanceRequest(a.at(9));
  EXPECT_HEARD(a, "save second at 8");
}

TEST_F(Saves, ATimedSaveFailsIfAConstrainedFederateTurnsUpBeyondIt) {
  a.constrain();
  a->requestFederationSave(L"s", a.at(5));
  b->timeAdvanceRequest(b.at(7));
  b.heard();
  b.constrain();
  EXPECT_HEARD(a, "not-saved time-not-honored");
  a->timeAdvanceRequest(a.at(9));
  EXPECT_HEARD(a, "grant 9");
}

TEST_F(Saves, AFederateInAHurryStopsForATimedSave) {
  b.constrain();
  int time = 0;
  for (std::string last; last != "save s at 150" && time < 200;) {
    if (time == 100) {
      a->requestFederationSave(L"s", a.at(150));
      // It has heard of the request once it has this, since the RTI keeps the order.
      a->registerFederationSynchronizationPoint(L"p", bytes());
      b.until("announce");
    }
    b->timeAdvanceRequest(b.at(++time));
    last = b.until("").back();
  }
  EXPECT_EQ(time, 150);
}

TEST_F(Saves, WhatIsSentAsASaveBeginsComesAfterItAndAgainAfterARestore) {
  b->requestFederationSave(L"s");
  a.send("Signal");
  EXPECT_HEARD(b, "save s");
  EXPECT_HEARD(a, "save s");
  complete_save(both);
  EXPECT_HEARD(b, "saved", "receive Signal");
  restore(both);
  EXPECT_HEARD(b, "receive Signal");
}

TEST_F(Saves, ARestoreEndsWhenAllHaveCompletedIt) {
  save(both);
  EXPECT_THROW(a->federateRestoreComplete(), RestoreNotRequested);
  EXPECT_THROW(a->federateRestoreNotComplete(), RestoreNotRequested);
  EXPECT_THROW(a->abortFederationRestore(), RestoreNotInProgress);
  a->queryFederationRestoreStatus();
  a->requestFederationRestore(L"s");
  EXPECT_THROW(a->federateRestoreComplete(), RestoreNotRequested);
  EXPECT_HEARD(a, "restore-status a:none b:none", "restore-accepted s", "restore-begun",
               "restore s as a");
  EXPECT_HEARD(b, "restore-begun", "restore s as b");
  a->federateRestoreComplete();
  a->queryFederationRestoreStatus();
  EXPECT_HEARD(a, "restore-status a:waiting b:restoring");
  b->federateRestoreComplete();
  EXPECT_HEARD(a, "restored");
  EXPECT_HEARD(b, "restored");
}

TEST_F(Saves, AFailedRestoreKeepsThePresent) {
  save(both);
  b->unsubscribeInteractionClass(b.interaction("Signal"));
  a->requestFederationRestore(L"s");
  forget();
  a->federateRestoreComplete();
  b->federateRestoreNotComplete();
  EXPECT_HEARD(a, "not-restored federate-failed");
  a.send("Signal");
  EXPECT_HEARD(b, "not-restored federate-failed");
}

TEST_F(Saves, AnAbortOrAResignationFailsARestore) {
  begin_restore();
  b->abortFederationRestore();
  EXPECT_HEARD(a, "not-restored aborted");
  begin_restore();
  a->federateRestoreComplete();
  b->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(a, "not-restored federate-resigned");
}

TEST_F(Saves, ARestoreNeedsAsManyFederatesOfEachType) {
  save(both);
  const auto answer = [&] {
    a->requestFederationRestore(L"s");
    return a.heard().at(0);
  };
  b->resignFederationExecution(NO_ACTION);
  EXPECT_EQ(answer(), "restore-refused s");
  b->joinFederationExecution(L"b", L"stranger", execution);
  EXPECT_EQ(answer(), "restore-refused s");
  b->resignFederationExecution(NO_ACTION);
  b->joinFederationExecution(L"stand-in", L"tester", execution);
  EXPECT_EQ(answer(), "restore-accepted s");
  EXPECT_HEARD(b, "restore-begun", "restore s as b");
  EXPECT_EQ(b.restored_handle, b.handle);
}

// A federation with something in each part of its state, and the checks that it is all there.
class WholeSave : public Hla {
 protected:
  WholeSave() { execution = L"whole" + execution; }

  void make() {
    Federate& a = join("a");
    Federate& b = join("b");
    for (Federate* each : {&a, &b}) {
      each->publish("Vehicle", {"Position", "Speed"});
      each->publish("Signal");
      each->publish("Chat");
      each->regulate(2);
    }
    b.subscribe("Signal");
    b.subscribe("Chat");
    b.constrain();
    b->subscribeObjectClassAttributesWithRegions(b.object_class("Vehicle"), position_in(b, 0));
    a.reserve("car");
    a.reserve("spare");
    const auto car =
        a->registerObjectInstanceWithRegions(a.object_class("Vehicle"), position_in(a, 5), L"car");
    b.heard();
    b->attributeOwnershipAcquisition(car, b.attributes("Vehicle", {"Speed"}), bytes());
    a.update(car, {{"Position", "queued"}}, 7.25);
    a->timeAdvanceRequest(a.at(3));
    b->timeAdvanceRequest(b.at(0.1));
    a.send("Chat", {{"Text", "held"}});
    a->registerFederationSynchronizationPoint(L"p", bytes());
    forget();
    a->synchronizationPointAchieved(L"p");
    save({&a, &b});
    members = {&a, &b};
  }

  static void check(Federate& a, Federate& b) {
    const auto car = a.object("car");
    EXPECT_EQ(b.object("car"), car);
    EXPECT_THROW(a.send("Signal", {}, 4.5), InvalidLogicalTime);
    b->synchronizationPointAchieved(L"p");
    a->unconditionalAttributeOwnershipDivestiture(car, a.attributes("Vehicle", {"Speed"}));
    a.update(car, {{"Position", "new"}}, 8);
    a->registerObjectInstanceWithRegions(a.object_class("Vehicle"), position_in(a, 9), L"spare");
    a->registerObjectInstanceWithRegions(a.object_class("Vehicle"), position_in(a, 10));
    a->timeAdvanceRequest(a.at(9));
    EXPECT_THROW(b->timeAdvanceRequest(b.at(0.09)), LogicalTimeAlreadyPassed);
    b->timeAdvanceRequest(b.at(9));
    EXPECT_HEARD(a, "synchronized p", "grant 9");
    EXPECT_HEARD(b, "synchronized p", "acquired car Speed", "discover spare Vehicle",
                 "receive Chat Text=held", "reflect car Position=queued at 7.25 tso",
                 "reflect car Position=new at 8 tso", "grant 9");
  }

  // In a new process, with federates that join the other way round.
  void restore_and_check(const std::string& saves) {
    start_own_rti(saves);
    Federate& b = join("b");
    Federate& a = join("a");
    restore({&b, &a});
    EXPECT_EQ(a.restored_handle, b.handle);
    EXPECT_EQ(b->getFederateHandle(L"a"), a.restored_handle);
    check(a, b);
  }

  // Gives the RTI's log.
  std::string refusal() {
    start_own_rti(folder.path());
    join("b");
    Federate& a = join("a");
    a->requestFederationRestore(L"s");
    EXPECT_HEARD(a, "restore-refused s");
    return rti().stop();
  }

  void make_in_folder() {
    start_own_rti(folder.path());
    make();
  }
  fs::path file() const { return fs::path(folder.path()) / narrow(execution) / "s.save"; }

  const Folder folder;
  Federates members;

 private:
  static AttributeHandleSetRegionHandleSetPairVector position_in(const Federate& owner,
                                                                 unsigned long lower) {
    const auto x = owner->getDimensionHandle(L"X");
    const auto region = owner->createRegion({x});
    owner->setRangeBounds(region, x, {lower, lower + 10});
    owner->commitRegionModifications({region});
    return {{owner.attributes("Vehicle", {"Position"}), {region}}};
  }
};

TEST_F(WholeSave, ARestoreUndoesAllThatHasHappenedSince) {
  make();
  Federate& a = *members[0];
  Federate& b = *members[1];
  check(a, b);
  a->deleteObjectInstance(a.object("car"), bytes());
  a.send("Signal", {}, 20);
  restore(members);
  EXPECT_THROW(b.object("spare"), ObjectInstanceNotKnown);
  check(a, b);
}

TEST_F(WholeSave, ANewProcessRestoresItWhateverTheOrderOfJoining) {
  make_in_folder();
  restore_and_check(folder.path());
}

TEST_F(WholeSave, ADamagedFileIsRefusedAndTheLogSaysWhy) {
  make_in_folder();
  std::fstream(file(), std::ios::in | std::ios::out).seekp(-9, std::ios::end).put('?');
  EXPECT_THAT(refusal(), ::testing::HasSubstr("s.save is damaged"));
  for (const int size : {1000, 0}) {
    fs::resize_file(file(), size);
    EXPECT_THAT(refusal(), ::testing::HasSubstr("s.save is damaged"));
  }
}

TEST_F(WholeSave, AnotherTypeOfTimeOrAnotherModelIsRefused) {
  make_in_folder();
  time_type = L"HLAinteger64Time";
  EXPECT_THAT(refusal(), ::testing::HasSubstr("another type of time"));
  time_type = L"HLAfloat64Time";
  modules = {fixture("radio.xml")};
  EXPECT_THAT(refusal(), ::testing::HasSubstr("traffic.xml"));
}

TEST_F(WholeSave, AModelThatDiffersOnlyInItsLayoutIsTheSame) {
  make_in_folder();
  std::string model;
  std::getline(std::ifstream(narrow(modules[0])), model, '\0');
  modules = {folder.write("edited.xml", model + "<!-- edited -->")};
  restore_and_check(folder.path());
}

TEST_F(WholeSave, AnotherMimIsRefusedIfItGivesOtherHandles) {
  make_in_folder();
  start_own_rti(folder.path());
  Federate& a = connect();
  Federate& b = connect();
  a->createFederationExecutionWithMIM(execution, modules, folder.write("mim.xml", R"(
    <objectModel xmlns="http://standards.ieee.org/IEEE1516-2010"><objects><objectClass>
      <name>HLAobjectRoot</name><objectClass><name>Extra</name></objectClass>
    </objectClass></objects></objectModel>)"));
  for (Federate* each : {&a, &b}) (*each)->joinFederationExecution(L"tester", execution);
  a->requestFederationRestore(L"s");
  EXPECT_HEARD(a, "restore-refused s");
}

// Users keep their saves, so each version of the format keeps its file here. To make the present
// version's, run this test with TACTUS_KEEP_SAVE set to its name in fixtures/.
TEST_F(WholeSave, AFileOfVersion1IsRestored) {
  execution = L"kept";
  if (const char* path = std::getenv("TACTUS_KEEP_SAVE")) {
    fs::current_path(narrow(fixture("")));
    modules = {L"traffic.xml"};
    make_in_folder();
    fs::copy_file(file(), path, fs::copy_options::overwrite_existing);
    fs::remove(file());
  }
  fs::create_directories(file().parent_path());
  fs::copy_file(narrow(fixture("version-1.save")), file());
  // The file has the model as it was then.
  modules = {folder.write("bare.xml",
                          R"(<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010"/>)")};
  restore_and_check(folder.path());
}

}  // namespace
}  // namespace tactus::hla_test
