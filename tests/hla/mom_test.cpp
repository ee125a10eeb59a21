// What the management object model shows: its objects and its reports.
#include "tests/hla/mom.hpp"

#include <unistd.h>

#include <array>

namespace tactus::hla_test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

TEST_F(Mom, EachFederateHasAnObjectFromJoiningToResigning) {
  boss().subscribe(kFederate, {"HLAfederateName"});
  EXPECT_HEARD(boss(), "discover HLAfederate.boss HLAmanager.HLAfederate",
               "discover HLAfederate.a HLAmanager.HLAfederate");
  Federate& late = join("späť");
  EXPECT_EQ(got("HLAfederate.späť"), (Reports{{{"HLAfederateName", unicode("späť")}}}));
  late->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(boss(), "remove HLAfederate.späť");
}

TEST_F(Mom, ItStaysHiddenFromThoseWhoDoNotAsk) {
  a().subscribe("HLAobjectRoot", {"HLAprivilegeToDeleteObject"});
  a().subscribe("HLAinteractionRoot");
  boss().subscribe(report_class("HLAreportFederateLost"));
  join("late").vanish();
  boss().until("receive " + report_class("HLAreportFederateLost"));
  EXPECT_SILENCE(a());
}

TEST_F(Mom, ItsAttributesAreTheRtisForGood) {
  boss().subscribe(kFederate, {"HLAfederateName"});
  boss().publish(kFederate, {"HLAfederateName"});
  forget();
  const auto object = boss().object("HLAfederate.a");
  boss()->queryAttributeOwnership(object, boss().attribute(kFederate, "HLAfederateName"));
  boss()->attributeOwnershipAcquisition(
      object, boss().attributes(kFederate, {"HLAprivilegeToDeleteObject"}), bytes());
  EXPECT_HEARD(boss(), "owned-by-rti HLAfederate.a HLAfederateName",
               "unavailable HLAfederate.a HLAprivilegeToDeleteObject");
  order("HLAadjust.HLAmodifyAttributeState",
        {{"HLAfederate", id(boss().handle)},
         {"HLAobjectInstance", id(object)},
         {"HLAattribute", id(boss().attribute(kFederate, "HLAfederateName"))},
         {"HLAattributeState", number(1)}});
  EXPECT_THAT(errors(), ElementsAre(HasSubstr("is the RTI's")));
}

TEST_F(Mom, StaticAttributesComeOnRequest) {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const Values expected{{"HLAfederateHandle", id(a().handle)},
                        {"HLAfederateName", unicode("a")},
                        {"HLAfederateType", unicode("tester")},
                        {"HLAfederateHost", unicode(host.data())},
                        {"HLAFOMmoduleDesignatorList", list({})}};
  Names names;
  for (const auto& each : expected) names.push_back(each.first);
  EXPECT_EQ(request("HLAfederate.a", names), expected);
  EXPECT_THAT(words(request("HLAfederate.a", {"HLARTIversion"})["HLARTIversion"]),
              StartsWith("Tactus "));
}

TEST_F(Mom, ConditionalAttributesComeWhenTheyChange) {
  boss().subscribe(kFederate, {"HLAtimeRegulating", "HLAtimeConstrained", "HLAtimeManagerState",
                               "HLAasynchronousDelivery"});
  a().regulate(1);
  a().constrain();
  a()->enableAsynchronousDelivery();
  a()->timeAdvanceRequest(a().at(2));
  a().until("grant");
  a()->disableTimeRegulation();
  EXPECT_EQ(got("HLAfederate.a"), (Reports{{{"HLAtimeRegulating", number(1)}},
                                           {{"HLAtimeConstrained", number(1)}},
                                           {{"HLAasynchronousDelivery", number(1)}},
                                           {{"HLAtimeManagerState", number(1)}},
                                           {{"HLAtimeManagerState", number(0)}},
                                           {{"HLAtimeRegulating", number(0)}}}));
}

TEST_F(Mom, PeriodicAttributesComeOnceThereIsAPeriod) {
  const Names names{"HLAlogicalTime", "HLAtimeGrantedTime", "HLAtimeAdvancingTime"};
  boss().subscribe(kFederate, names);
  order("HLAadjust.HLAsetTiming", {{"HLAreportPeriod", number(1)}});
  boss().until("reflect HLAfederate.a");
  Values values = got("HLAfederate.a").at(0);
  EXPECT_EQ(values["HLAlogicalTime"], time_of(0));
  EXPECT_EQ(values["HLAtimeAdvancingTime"], number(0));
  EXPECT_GT(decoded<HLAinteger32BE>(values["HLAtimeGrantedTime"]), 0);
  EXPECT_THAT(got("HLAfederate.boss"), IsEmpty());
}

TEST_F(Mom, TimesAndQueuesAreShown) {
  const Names names{
      "HLAlogicalTime", "HLAlookahead",           "HLAGALT", "HLALITS", "HLATSOlength",
      "HLAROlength",    "HLAinteractionsReceived"};
  EXPECT_EQ(request("HLAfederate.a", {"HLAGALT", "HLAlookahead"}),
            (Values{{"HLAGALT", opaque("")}, {"HLAlookahead", opaque("")}}));
  a().regulate(0.5);
  a().constrain();
  boss().regulate(2);
  for (const char* each : {"Signal", "Chat"}) {
    a().subscribe(each);
    boss().publish(each);
  }
  boss().send("Signal", {}, 3);
  boss().send("Signal", {}, 4);
  boss()->timeAdvanceRequest(boss().at(5));
  a()->timeAdvanceRequest(a().at(3));
  a().until("grant");
  boss().send("Chat");
  EXPECT_EQ(request("HLAfederate.a", names), (Values{{"HLAlogicalTime", time_of(3)},
                                                     {"HLAlookahead", time_of(0.5)},
                                                     {"HLAGALT", time_of(7)},
                                                     {"HLALITS", time_of(4)},
                                                     {"HLATSOlength", number(1)},
                                                     {"HLAROlength", number(1)},
                                                     {"HLAinteractionsReceived", number(1)}}));
}

TEST_F(Mom, ObjectsAndTheirUpdatesAreCounted) {
  Federate& b = join("b");
  for (Federate* each : {&a(), &b}) {
    each->publish("Vehicle.Car", {"Name", "Noise"});
    each->subscribe("Vehicle", {"Name", "Noise"});
  }
  const auto first = a().create("Vehicle.Car", "first");
  const auto second = a().create("Vehicle.Car", "second");
  a().create("Vehicle.Car", "third");
  a().update(first, {{"Name", "1"}});
  a().update(first, {{"Name", "2"}});
  a().update(second, {{"Noise", "3"}});
  a()->deleteObjectInstance(second, bytes());
  const auto other = b.create("Vehicle.Car", "other");
  for (int round = 0; round < 4; ++round) b.update(other, {{"Name", "4"}});
  b->deleteObjectInstance(other, bytes());

  const Values totals{{"HLAobjectInstancesRegistered", number(3)},
                      {"HLAobjectInstancesUpdated", number(2)},
                      {"HLAobjectInstancesDeleted", number(1)},
                      {"HLAobjectInstancesThatCanBeDeleted", number(2)},
                      {"HLAobjectInstancesDiscovered", number(1)},
                      {"HLAobjectInstancesReflected", number(1)},
                      {"HLAobjectInstancesRemoved", number(1)},
                      {"HLAupdatesSent", number(3)},
                      {"HLAreflectionsReceived", number(4)}};
  Names names;
  for (const auto& each : totals) names.push_back(each.first);
  EXPECT_EQ(request("HLAfederate.a", names), totals);

  const auto cars = [&](int count) { return list({car() + number(count)}); };
  const auto objects = [&](int count) {
    return Reports{{{"HLAobjectInstanceCounts", cars(count)}}};
  };
  EXPECT_EQ(ask("ObjectInstancesThatCanBeDeleted"), objects(2));
  EXPECT_EQ(ask("ObjectInstancesUpdated"), objects(2));
  EXPECT_EQ(ask("ObjectInstancesReflected"), objects(1));
  EXPECT_EQ(
      ask("UpdatesSent"),
      (Reports{{{"HLAtransportation", unicode("HLAreliable")}, {"HLAupdateCounts", cars(2)}},
               {{"HLAtransportation", unicode("HLAbestEffort")}, {"HLAupdateCounts", cars(1)}}}));
  EXPECT_EQ(
      ask("ReflectionsReceived"),
      (Reports{{{"HLAtransportation", unicode("HLAreliable")}, {"HLAreflectCounts", cars(4)}},
               {{"HLAtransportation", unicode("HLAbestEffort")}, {"HLAreflectCounts", list({})}}}));
}

TEST_F(Mom, InteractionsAreCountedByTheClassThatWasSent) {
  a().publish("Ping");
  a().subscribe("Chat");
  a().send("Ping");
  a().send("Ping");
  send("Chat.Whisper");
  const auto by_transport = [](const string& reliable, const string& best_effort) {
    return Reports{
        {{"HLAtransportation", unicode("HLAreliable")}, {"HLAinteractionCounts", reliable}},
        {{"HLAtransportation", unicode("HLAbestEffort")}, {"HLAinteractionCounts", best_effort}}};
  };
  EXPECT_EQ(ask("InteractionsSent"), by_transport(list({}), list({kind("Ping") + number(2)})));
  EXPECT_EQ(ask("InteractionsReceived"),
            by_transport(list({kind("Chat.Whisper") + number(1)}), list({})));
  EXPECT_EQ(request("HLAfederate.a", {"HLAinteractionsSent"})["HLAinteractionsSent"], number(2));
}

TEST_F(Mom, DeclarationsAreReported) {
  for (const char* each : {"ObjectClassPublication", "InteractionPublication",
                           "ObjectClassSubscription", "InteractionSubscription"}) {
    boss().subscribe(report_class(string("HLAreport") + each));
  }
  order("HLArequest.HLArequestPublications");
  order("HLArequest.HLArequestSubscriptions");
  for (const string side : {"Publication", "Subscription"}) {
    EXPECT_EQ(reports("HLAreportObjectClass" + side),
              (Reports{{{"HLAnumberOfClasses", number(0)}}}));
    EXPECT_EQ(reports("HLAreportInteraction" + side),
              (Reports{{{"HLAinteractionClassList", list({})}}}));
  }
  a().publish("Vehicle.Car", {"Fuel"});
  a().publish("Chat");
  a()->subscribeObjectClassAttributes(a().object_class("Vehicle.Car"),
                                      a().attributes("Vehicle.Car", {"Noise"}), false, L"Slow");
  a().subscribe("Ping");
  order("HLArequest.HLArequestPublications");
  order("HLArequest.HLArequestSubscriptions");
  EXPECT_EQ(reports("HLAreportObjectClassPublication"),
            (Reports{{{"HLAnumberOfClasses", number(1)},
                      {"HLAobjectClass", car()},
                      {"HLAattributeList",
                       list({field("HLAprivilegeToDeleteObject"), field("Fuel")})}}}));
  EXPECT_EQ(reports("HLAreportInteractionPublication"),
            (Reports{{{"HLAinteractionClassList", list({kind("Chat")})}}}));
  EXPECT_EQ(reports("HLAreportObjectClassSubscription"),
            (Reports{{{"HLAnumberOfClasses", number(1)},
                      {"HLAobjectClass", car()},
                      {"HLAactive", number(0)},
                      {"HLAmaxUpdateRate", unicode("Slow")},
                      {"HLAattributeList", list({field("Noise")})}}}));
  EXPECT_EQ(reports("HLAreportInteractionSubscription"),
            (Reports{{{"HLAinteractionClassList", list({kind("Ping") + number(1)})}}}));
}

TEST_F(Mom, OwnershipIsShownAndChangedWithNoCallback) {
  boss().publish("Vehicle.Car", {"Name"});
  const auto cab = boss().create("Vehicle.Car", "cab");
  const Values object{{"HLAobjectInstance", id(cab)}};
  EXPECT_EQ(
      ask("ObjectInstanceInformation", object),
      (Reports{{{"HLAobjectInstance", id(cab)}, {"HLAownedInstanceAttributeList", list({})}}}));
  const auto set_state = [&](int state) {
    order("HLAadjust.HLAmodifyAttributeState", {{"HLAobjectInstance", id(cab)},
                                                {"HLAattribute", field("Name")},
                                                {"HLAattributeState", number(state)}});
  };
  a().subscribe("Vehicle", {"Name"});
  set_state(1);
  EXPECT_THAT(errors(), ElementsAre(StartsWith("state: AttributeNotPublished")));
  a().publish("Vehicle", {"Name"});
  forget();
  set_state(1);
  EXPECT_SILENCE(a());
  EXPECT_SILENCE(boss());
  a().update(cab, {{"Name", "mine"}});
  EXPECT_THROW(boss().update(cab, {{"Name", "x"}}), AttributeNotOwned);
  EXPECT_EQ(ask("ObjectInstanceInformation", object),
            (Reports{{{"HLAobjectInstance", id(cab)},
                      {"HLAownedInstanceAttributeList", list({field("Name")})},
                      {"HLAregisteredClass", car()},
                      {"HLAknownClass", id(a().object_class("Vehicle"))}}}));
  set_state(0);
  EXPECT_THROW(a().update(cab, {{"Name", "x"}}), AttributeNotOwned);
}

TEST_F(Mom, TheFederationsObjectFollowsMembersAndModules) {
  const Values fixed = request(
      "HLAfederation", {"HLAfederationName", "HLAMIMdesignator", "HLAtimeImplementationName"});
  EXPECT_EQ(fixed, (Values{{"HLAfederationName", unicode(narrow(execution))},
                           {"HLAMIMdesignator", unicode("HLAstandardMIM")},
                           {"HLAtimeImplementationName", unicode("HLAfloat64Time")}}));
  boss().subscribe(kFederation,
                   {"HLAfederatesInFederation", "HLAFOMmoduleDesignatorList", "HLAcurrentFDD"});
  const Folder folder;
  const string module = R"(<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010"><objects>
    <objectClass><name>HLAobjectRoot</name><objectClass><name>Tram</name></objectClass></objectClass>
    </objects></objectModel>)";
  const std::wstring path = folder.write("tram.xml", module);
  Federate& b = connect();
  b.handle = b->joinFederationExecution(L"b", L"tester", execution, {path});
  Values news = got("HLAfederation").at(0);
  EXPECT_EQ(news["HLAfederatesInFederation"],
            list({id(boss().handle), id(a().handle), id(b.handle)}));
  EXPECT_EQ(texts(news["HLAFOMmoduleDesignatorList"]), (Names{narrow(modules[0]), narrow(path)}));

  // The document is one that a federation can be made of.
  Federate& c = connect();
  c->createFederationExecution(execution + L"-copy",
                               folder.write("all.xml", words(news["HLAcurrentFDD"])));
  c->joinFederationExecution(L"tester", execution + L"-copy");
  EXPECT_TRUE(c.object_class("Tram").isValid());
  EXPECT_TRUE(c.attribute("Vehicle.Car.Taxi", "Fare").isValid());

  const Values data{{"HLAFOMmoduleIndicator", number(1)}, {"HLAFOMmoduleData", unicode(module)}};
  EXPECT_EQ(ask_federation("FOMmoduleData", {{"HLAFOMmoduleIndicator", number(1)}}), Reports{data});
  EXPECT_THAT(words(ask_federation("MIMdata").at(0)["HLAMIMdata"]), HasSubstr("HLAmanager"));
  boss().subscribe(report_class("HLAreportFOMmoduleData"));
  order("HLArequest.HLArequestFOMmoduleData",
        {{"HLAfederate", id(b.handle)}, {"HLAFOMmoduleIndicator", number(0)}});
  EXPECT_EQ(got(report_class("HLAreportFOMmoduleData")).at(0)["HLAFOMmoduleData"], unicode(module));

  b->resignFederationExecution(NO_ACTION);
  EXPECT_EQ(got("HLAfederation"),
            (Reports{{{"HLAfederatesInFederation", list({id(boss().handle), id(a().handle)})}}}));
}

TEST_F(Mom, SynchronizationPointsAreReportedAndAchieved) {
  boss()->registerFederationSynchronizationPoint(L"go", bytes());
  EXPECT_THAT(texts(ask_federation("SynchronizationPoints").at(0)["HLAsyncPoints"]),
              ElementsAre("go"));
  service("HLAsynchronizationPointAchieved", {{"HLAlabel", unicode("go")}});
  EXPECT_EQ(ask_federation("SynchronizationPointStatus"),
            (Reports{{{"HLAsyncPointName", unicode("go")},
                      {"HLAsyncPointFederates",
                       list({id(boss().handle) + number(2), id(a().handle) + number(3)})}}}));
  boss()->synchronizationPointAchieved(L"go");
  EXPECT_HEARD(a(), "announce go", "synchronized go");
}

TEST_F(Mom, SwitchesAreSet) {
  boss().subscribe(kFederate, {"HLAconveyProducingFederate", "HLAconveyRegionDesignatorSets"});
  boss().subscribe(kFederation, {"HLAautoProvide"});
  order("HLAadjust.HLAsetSwitches", {{"HLAconveyProducingFederate", number(1)}});
  send(kFederation + string(".HLAadjust.HLAsetSwitches"), {{"HLAautoProvide", number(1)}});
  send(kFederate + string(".HLAadjust.HLAsetSwitches"),
       {{"HLAconveyRegionDesignatorSets", number(1)}});
  EXPECT_EQ(got("HLAfederate.a"), (Reports{{{"HLAconveyProducingFederate", number(1)}}}));
  EXPECT_EQ(got("HLAfederate.boss"), (Reports{{{"HLAconveyRegionDesignatorSets", number(1)}}}));
  EXPECT_EQ(got("HLAfederation"), (Reports{{{"HLAautoProvide", number(1)}}}));
  boss().publish("Light", {"Colour"});
  boss().create("Light", "red");
  a().subscribe("Light", {"Colour"});
  EXPECT_HEARD(a(), "discover red Light by boss");
  EXPECT_HEARD(boss(), "provide red Colour");
  a().subscribe(kFederation, {"HLAautoProvide"});
  EXPECT_THAT(a().heard(), Contains("reflect HLAfederation HLAautoProvide=0x00000001"));
}

TEST_F(Mom, RegionsPickFederatesAndGroupsOfServices) {
  const auto region_of = [&](const std::map<std::wstring, unsigned long>& values) {
    DimensionHandleSet dimensions;
    for (const auto& each : values) dimensions.insert(boss()->getDimensionHandle(each.first));
    const RegionHandle region = boss()->createRegion(dimensions);
    for (const auto& [name, value] : values)
      boss()->setRangeBounds(region, boss()->getDimensionHandle(name), {value, value + 1});
    boss()->commitRegionModifications({region});
    return RegionHandleSet{region};
  };
  const unsigned long federate = boss()->normalizeFederateHandle(a().handle);
  boss()->subscribeObjectClassAttributesWithRegions(
      boss().object_class(kFederate), {{boss().attributes(kFederate, {"HLAfederateName"}),
                                        region_of({{L"HLAfederate", federate}})}});
  EXPECT_HEARD(boss(), "discover HLAfederate.a HLAmanager.HLAfederate");

  Federate& b = join("b");
  for (const Federate* each : {&a(), &b}) {
    order("HLAadjust.HLAsetServiceReporting",
          {{"HLAfederate", id(each->handle)}, {"HLAreportingState", number(1)}});
  }
  boss()->subscribeInteractionClassWithRegions(
      boss().interaction(report_class("HLAreportServiceInvocation")),
      region_of({{L"HLAfederate", federate},
                 {L"HLAserviceGroup", boss()->normalizeServiceGroup(TIME_MANAGEMENT)}}));
  for (Federate* each : {&a(), &b}) {
    each->publish("Chat");
    each->constrain();
  }
  Names services;
  for (Values& each : reports("HLAreportServiceInvocation"))
    services.push_back(words(each["HLAservice"]));
  EXPECT_THAT(services, ElementsAre("enableTimeConstrained", "timeConstrainedEnabled"));
}

TEST_F(Mom, ServicesAreReportedInOrder) {
  boss().subscribe(report_class("HLAreportServiceInvocation"));
  send(kFederate + string(".HLAadjust.HLAsetServiceReporting"),
       {{"HLAfederate", id(a().handle)}, {"HLAreportingState", number(1)}});
  a().publish("Chat");
  a().send("Chat", {{"Text", "hi"}});
  EXPECT_THROW(a().send("Ping"), InteractionClassNotPublished);
  a()->getFederateName(boss().handle);
  a()->nextMessageRequest(a().at(1.5));
  a().until("grant");
  a()->resignFederationExecution(NO_ACTION);
  Lines lines;
  int serial = 0;
  for (Values& each : reports("HLAreportServiceInvocation")) {
    EXPECT_EQ(each["HLAserialNumber"], number(serial++));
    const string exception = words(each["HLAexception"]);
    EXPECT_EQ(each["HLAsuccessIndicator"], number(exception.empty() ? 1 : 0));
    string line = words(each["HLAservice"]);
    for (const string& argument : texts(each["HLAsuppliedArguments"])) line += " " + argument;
    for (const string& argument : texts(each["HLAreturnedArguments"])) line += " -> " + argument;
    if (!exception.empty()) line += " ! " + exception;
    lines.push_back(line);
  }
  EXPECT_THAT(lines, ElementsAre("publishInteractionClass HLAinteractionRoot.Chat",
                                 "sendInteraction HLAinteractionRoot.Chat [Text = 0x6869]",
                                 StartsWith("sendInteraction HLAinteractionRoot.Ping ! "
                                            "InteractionClassNotPublished: "),
                                 "getFederateName 1 -> boss", "nextMessageRequest 1.5",
                                 "timeAdvanceGrant 1.5", "resignFederationExecution 5"));
}

TEST_F(Mom, NobodyHearsTheReportsOfItsOwnServices) {
  const string reports = report_class("HLAreportServiceInvocation");
  a().subscribe(reports);
  order("HLAadjust.HLAsetServiceReporting", {{"HLAreportingState", number(1)}});
  EXPECT_THAT(errors(), ElementsAre(HasSubstr("FederateServiceInvocationsAreBeingReportedViaMOM")));
  a()->unsubscribeInteractionClass(a().interaction(reports));
  order("HLAadjust.HLAsetServiceReporting", {{"HLAreportingState", number(1)}});
  EXPECT_THROW(a().subscribe(reports), FederateServiceInvocationsAreBeingReportedViaMOM);
  order("HLAadjust.HLAsetServiceReporting", {{"HLAreportingState", number(0)}});
  EXPECT_NO_THROW(a().subscribe(reports));
}

TEST_F(Mom, ExceptionsAreReportedWhileThatIsOn) {
  boss().subscribe(report_class("HLAreportException"));
  const auto fail_twice = [&] {
    EXPECT_THROW(a()->disableTimeRegulation(), TimeRegulationIsNotEnabled);
    EXPECT_THROW(a()->synchronizationPointAchieved(L"x"), SynchronizationPointLabelNotAnnounced);
    Lines lines;
    for (Values& each : reports("HLAreportException"))
      lines.push_back(words(each["HLAservice"]) + " " + words(each["HLAexception"]));
    return lines;
  };
  EXPECT_THAT(fail_twice(), IsEmpty());
  order("HLAadjust.HLAsetExceptionReporting", {{"HLAreportingState", number(1)}});
  EXPECT_THAT(fail_twice(),
              ElementsAre(StartsWith("disableTimeRegulation TimeRegulationIsNotEnabled: "),
                          StartsWith("synchronizationPointAchieved SynchronizationPointLabel")));
}

TEST_F(Mom, ALostFederateIsReported) {
  boss().subscribe(report_class("HLAreportFederateLost"));
  boss().subscribe(kFederate, {"HLAfederateName"});
  a()->timeAdvanceRequest(a().at(4));
  a().until("grant");
  a().vanish();
  boss().until("remove HLAfederate.a");
  Values report = reports("HLAreportFederateLost").at(0);
  EXPECT_EQ(report["HLAfederateName"], unicode("a"));
  EXPECT_EQ(report["HLAtimeStamp"], time_of(4));
  EXPECT_THAT(words(report["HLAfaultDescription"]), HasSubstr("without resigning"));
}

TEST_F(Mom, ItsObjectsAndCountsOutlastARestore) {
  boss().subscribe(kFederation, {"HLAlastSaveName", "HLAnextSaveName", "HLAnextSaveTime"});
  boss().subscribe(kFederate, {"HLAfederateState"});
  a().constrain();
  a().publish("Chat");
  a().send("Chat");
  boss()->requestFederationSave(L"later", boss().at(9));
  Values news = got("HLAfederation").at(0);
  EXPECT_EQ(news["HLAnextSaveName"], unicode("later"));
  EXPECT_EQ(news["HLAnextSaveTime"], time_of(9));
  save(L"now");
  EXPECT_EQ(got("HLAfederation"), (Reports{{{"HLAlastSaveName", unicode("now")},
                                            {"HLAnextSaveName", unicode("")},
                                            {"HLAnextSaveTime", opaque("")}}}));
  EXPECT_EQ(got("HLAfederate.a"), (Reports{{{"HLAfederateState", number(1)}}}));

  a().send("Chat");
  boss()->requestFederationRestore(L"now");
  forget();
  boss()->federateRestoreComplete();
  a()->federateRestoreComplete();
  forget();
  EXPECT_EQ(request("HLAfederate.a", {"HLAinteractionsSent"})["HLAinteractionsSent"], number(1));
  a()->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(boss(), "remove HLAfederate.a");
}

TEST_F(Hla, AMimWithLessOfTheMomGivesLess) {
  const Folder folder;
  const auto mim = folder.write("mim.xml", R"(
    <objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
    <objects><objectClass><name>HLAobjectRoot</name>
      <attribute><name>HLAprivilegeToDeleteObject</name></attribute>
      <objectClass><name>HLAmanager</name><objectClass><name>HLAfederate</name>
        <attribute><name>HLAfederateName</name><dataType>HLAunicodeString</dataType></attribute>
      </objectClass></objectClass></objectClass></objects>
    <interactions><interactionClass><name>HLAinteractionRoot</name></interactionClass></interactions>
    </objectModel>)");
  Federate& a = connect();
  a->createFederationExecutionWithMIM(execution, modules, mim);
  a->joinFederationExecution(L"a", L"tester", execution);
  a.subscribe(kFederate, {"HLAfederateName"});
  Federate& b = connect();
  b->joinFederationExecution(L"b", L"tester", execution);
  b.vanish();
  EXPECT_THAT(
      a.until("remove"),
      ElementsAre(StartsWith("discover HLAfederate.a"), StartsWith("discover HLAfederate.b"),
                  StartsWith("reflect HLAfederate.b HLAfederateName="), "remove HLAfederate.b"));
}

}  // namespace
}  // namespace tactus::hla_test
