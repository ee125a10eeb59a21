// Declaration and object management, in receive order.
#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using ::testing::UnorderedElementsAre;

// `a` publishes cars, and nobody subscribes yet.
struct Objects : Hla {
  Objects() { a.publish("Vehicle.Car", {"Position", "Speed", "Noise", "Fuel"}); }

  AttributeHandleSet of_car(const Names& names) const { return a.attributes("Vehicle.Car", names); }

  Federate& a = join("a");
  Federate& b = join("b");
  ObjectClassHandle car = a.object_class("Vehicle.Car");
  InteractionClassHandle chat = a.interaction("Chat");
};

TEST_F(Objects, DeclarationsNameWhatTheFomDefines) {
  const AttributeHandleSet colour = a.attributes("Light", {"Colour"});
  EXPECT_THROW(a->publishObjectClassAttributes({}, {}), ObjectClassNotDefined);
  EXPECT_THROW(a->publishObjectClassAttributes(car, colour), AttributeNotDefined);
  EXPECT_THROW(a->unpublishObjectClass({}), ObjectClassNotDefined);
  EXPECT_THROW(a->unpublishObjectClassAttributes(car, colour), AttributeNotDefined);
  EXPECT_THROW(a->subscribeObjectClassAttributes({}, {}), ObjectClassNotDefined);
  EXPECT_THROW(a->subscribeObjectClassAttributes(car, colour), AttributeNotDefined);
  EXPECT_THROW(a->subscribeObjectClassAttributes(car, of_car({"Fuel"}), true, L"Brisk"),
               InvalidUpdateRateDesignator);
  EXPECT_THROW(a->unsubscribeObjectClass({}), ObjectClassNotDefined);
  EXPECT_THROW(a->unsubscribeObjectClassAttributes(car, colour), AttributeNotDefined);
  EXPECT_THROW(a->publishInteractionClass({}), InteractionClassNotDefined);
  EXPECT_THROW(a->unpublishInteractionClass({}), InteractionClassNotDefined);
  EXPECT_THROW(a->subscribeInteractionClass({}), InteractionClassNotDefined);
  EXPECT_THROW(a->unsubscribeInteractionClass({}), InteractionClassNotDefined);
}

TEST_F(Objects, OnlyWhatIsPublishedIsRegisteredAndUpdated) {
  EXPECT_THROW(a->registerObjectInstance({}), ObjectClassNotDefined);
  EXPECT_THROW(a->registerObjectInstance(a.object_class("Vehicle")), ObjectClassNotPublished);
  const auto first = a->registerObjectInstance(car);
  EXPECT_THROW(a.update(first, {{"Name", "x"}}), AttributeNotOwned);
  EXPECT_THROW(a->updateAttributeValues(first, a.values("Light", {{"Colour", "x"}}), bytes()),
               AttributeNotDefined);
  EXPECT_THROW(a->updateAttributeValues({}, {}, bytes()), ObjectInstanceNotKnown);

  a.publish("Vehicle.Car", {"Name"});  // It adds to the others, and gives no ownership.
  const auto second = a->registerObjectInstance(car);
  a.update(second, {{"Name", "x"}, {"Fuel", "1"}});
  EXPECT_THROW(a.update(first, {{"Name", "x"}}), AttributeNotOwned);
  a->unpublishObjectClassAttributes(car, of_car({"Fuel"}));
  EXPECT_THROW(a.update(second, {{"Fuel", "1"}}), AttributeNotOwned);
  a.update(second, {{"Speed", "1"}});
  a->unpublishObjectClass(car);
  EXPECT_THROW(a.update(second, {{"Speed", "1"}}), AttributeNotOwned);
  EXPECT_THROW(a->deleteObjectInstance(second, bytes()), DeletePrivilegeNotHeld);
  EXPECT_THROW(a->registerObjectInstance(car), ObjectClassNotPublished);
}

TEST_F(Objects, ASubscriberReflectsItsAttributesUntilItUnsubscribes) {
  a.subscribe("Vehicle.Car", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  b.subscribe("Vehicle.Car", {"Speed"});
  b.subscribe("Vehicle.Car", {"Fuel"});
  const Values all{{"Position", "1"}, {"Speed", "2"}, {"Fuel", ""}};
  a->updateAttributeValues(beetle, a.values("Vehicle.Car", all), bytes("t"));
  a.update(beetle, {{"Position", "4"}});
  EXPECT_HEARD(b, "discover beetle Vehicle.Car", "reflect beetle Fuel= Speed=2 tag=t");
  EXPECT_EQ(b.object("beetle"), beetle);
  EXPECT_EQ(b.messages.back().producer, a.handle);
  b->unsubscribeObjectClassAttributes(car, of_car({"Fuel"}));
  a.update(beetle, all);
  EXPECT_HEARD(b, "reflect beetle Speed=2");
  b->unsubscribeObjectClass(car);
  a.update(beetle, all);
  EXPECT_SILENCE(b);
  EXPECT_SILENCE(a);
}

TEST_F(Objects, ValuesOfAnySizeArriveWhole) {
  b.subscribe("Vehicle.Car", {"Speed", "Fuel"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  std::vector<Values> sent;
  for (const std::size_t size : {0, 15, 16, 33, 300'000, 1}) {
    sent.push_back({{"Speed", std::string(size, 's')}, {"Fuel", std::string("\0\xff", 2)}});
    a.update(beetle, sent.back());
  }
  b.heard();
  ASSERT_EQ(b.messages.size(), sent.size());
  for (std::size_t at = 0; at < sent.size(); ++at) EXPECT_TRUE(b.messages[at].values == sent[at]);
}

TEST_F(Objects, AnObjectIsDiscoveredAsTheNearestSubscribedClassAndStaysSo) {
  b.subscribe("Vehicle", {"Speed"});
  b.subscribe("Vehicle.Car.Taxi", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  EXPECT_HEARD(b, "discover beetle Vehicle");
  b.subscribe("Vehicle.Car", {"Fuel"});
  const auto mini = a.create("Vehicle.Car", "mini");
  for (const auto& each : {beetle, mini}) a.update(each, {{"Speed", "2"}, {"Fuel", "3"}});
  EXPECT_HEARD(b, "discover mini Vehicle.Car", "reflect beetle Speed=2", "reflect mini Fuel=3");
  EXPECT_EQ(b->getKnownObjectClassHandle(beetle), b.object_class("Vehicle"));
  EXPECT_EQ(a->getKnownObjectClassHandle(beetle), car);
}

TEST_F(Objects, AnInteractionIsReceivedOnceAsTheNearestSubscribedClass) {
  const Values all{{"Text", "hi"}, {"To", "b"}};
  EXPECT_THROW(a.send("Chat"), InteractionClassNotPublished);
  EXPECT_THROW(a->sendInteraction({}, {}, bytes()), InteractionClassNotDefined);
  a.publish("Chat");
  a.publish("Chat.Whisper");
  EXPECT_THROW(a->sendInteraction(chat, a.parameters("Chat.Whisper", all), bytes()),
               InteractionParameterNotDefined);
  a.subscribe("Chat");
  b.subscribe("Chat");
  a->sendInteraction(a.interaction("Chat.Whisper"), a.parameters("Chat.Whisper", all), bytes("t"));
  EXPECT_HEARD(b, "receive Chat Text=hi tag=t");
  b.subscribe("Chat.Whisper");
  a.send("Chat.Whisper", all);
  EXPECT_HEARD(b, "receive Chat.Whisper Text=hi To=b");
  b->unsubscribeInteractionClass(chat);
  a.send("Chat");
  EXPECT_SILENCE(b);
  EXPECT_SILENCE(a);
  a->unpublishInteractionClass(chat);
  EXPECT_THROW(a.send("Chat"), InteractionClassNotPublished);
}

TEST_F(Objects, ATimeFromOneThatDoesNotRegulateOnlyRidesAlong) {
  a.publish("Signal");
  b.subscribe("Signal");
  b.subscribe("Vehicle.Car", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  EXPECT_FALSE(a.update(beetle, {{"Speed", "2"}}, 0.1).isValid());
  EXPECT_FALSE(a.send("Signal", {}, 7).isValid());
  EXPECT_FALSE(a->deleteObjectInstance(beetle, bytes(), a.at(3)).isValid());
  EXPECT_HEARD(b, "discover beetle Vehicle.Car", "reflect beetle Speed=2 at 0.1",
               "receive Signal at 7", "remove beetle at 3");
}

TEST_F(Objects, ANameIsOneFederatesUntilItIsReleased) {
  EXPECT_THROW(a->reserveObjectInstanceName(L"HLAcar"), IllegalName);
  EXPECT_THROW(a->reserveObjectInstanceName(L""), IllegalName);
  EXPECT_THROW(a->registerObjectInstance(car, L"Käfer"), ObjectInstanceNameNotReserved);
  a->reserveObjectInstanceName(L"Käfer");
  EXPECT_HEARD(a, "reserved Käfer");
  b->reserveObjectInstanceName(L"Käfer");
  EXPECT_HEARD(b, "not-reserved Käfer");
  EXPECT_THROW(b->releaseObjectInstanceName(L"Käfer"), ObjectInstanceNameNotReserved);
  const auto beetle = a->registerObjectInstance(car, L"Käfer");
  EXPECT_EQ(a->getObjectInstanceName(beetle), L"Käfer");
  EXPECT_THROW(a->registerObjectInstance(car, L"Käfer"), ObjectInstanceNameInUse);
  a->deleteObjectInstance(beetle, bytes());
  a->releaseObjectInstanceName(L"Käfer");
  EXPECT_THROW(a->registerObjectInstance(car, L"Käfer"), ObjectInstanceNameNotReserved);
  b->reserveObjectInstanceName(L"Käfer");
  EXPECT_HEARD(b, "reserved Käfer");
}

TEST_F(Objects, SeveralNamesAreReservedAndReleasedAllOrNone) {
  EXPECT_THROW(a->reserveMultipleObjectInstanceName({}), NameSetWasEmpty);
  EXPECT_THROW(a->reserveMultipleObjectInstanceName({L"x", L"HLAy"}), IllegalName);
  a->reserveMultipleObjectInstanceName({L"x", L"y"});
  EXPECT_HEARD(a, "reserved-all x y");
  EXPECT_THROW(a->releaseMultipleObjectInstanceName({L"y", L"z"}), ObjectInstanceNameNotReserved);
  b->reserveMultipleObjectInstanceName({L"y", L"z"});
  EXPECT_HEARD(b, "not-reserved-all y z");
  a->releaseMultipleObjectInstanceName({L"x", L"y"});
  b->reserveMultipleObjectInstanceName({L"y", L"z"});
  EXPECT_HEARD(b, "reserved-all y z");
}

TEST_F(Objects, TheRtisOwnNamesAndHandlesDiffer) {
  b.publish("Vehicle.Car", {"Fuel"});
  std::set<std::wstring> names;
  std::set<ObjectInstanceHandle> handles;
  for (Federate* each : {&a, &b, &a, &b}) {
    const auto handle = (*each)->registerObjectInstance(car);
    handles.insert(handle);
    names.insert((*each)->getObjectInstanceName(handle));
  }
  EXPECT_EQ(handles.size(), 4U);
  EXPECT_EQ(names.size(), 4U);
}

TEST_F(Objects, DeletingTakesThePrivilegeAndEndsAllKnowledge) {
  b.subscribe("Vehicle.Car", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  forget();
  EXPECT_THROW(b->deleteObjectInstance(beetle, bytes()), DeletePrivilegeNotHeld);
  a->deleteObjectInstance(beetle, bytes("rust"));
  EXPECT_HEARD(b, "remove beetle tag=rust");
  EXPECT_EQ(b.messages.back().producer, a.handle);
  EXPECT_THROW(a->deleteObjectInstance(beetle, bytes()), ObjectInstanceNotKnown);
  EXPECT_THROW(b->getObjectInstanceName(beetle), ObjectInstanceNotKnown);
  EXPECT_THROW(b->getKnownObjectClassHandle(beetle), ObjectInstanceNotKnown);
  EXPECT_THROW(b.object("beetle"), ObjectInstanceNotKnown);
}

TEST_F(Objects, ALocalDeletionLetsTheObjectBeDiscoveredAnew) {
  b.subscribe("Vehicle", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  forget();
  EXPECT_THROW(a->localDeleteObjectInstance(beetle), FederateOwnsAttributes);
  EXPECT_THROW(b->localDeleteObjectInstance({}), ObjectInstanceNotKnown);
  b.subscribe("Vehicle.Car", {"Fuel"});
  b->localDeleteObjectInstance(beetle);
  a.update(beetle, {{"Fuel", "3"}});
  EXPECT_HEARD(b, "discover beetle Vehicle.Car", "reflect beetle Fuel=3");
  b.publish("Vehicle.Car", {"Fuel"});
  b->attributeOwnershipAcquisition(beetle, of_car({"Fuel"}), bytes());
  EXPECT_THROW(b->localDeleteObjectInstance(beetle), OwnershipAcquisitionPending);
  EXPECT_THROW(b->unpublishObjectClass(car), OwnershipAcquisitionPending);
}

TEST_F(Objects, OwnersAreAskedForWhatTheyOwn) {
  b.subscribe("Vehicle", {"Speed"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  a.create("Vehicle.Car", "mini");
  forget();
  b->requestAttributeValueUpdate(beetle, of_car({"Speed", "Name"}), bytes("please"));
  EXPECT_HEARD(a, "provide beetle Speed tag=please");
  b->requestAttributeValueUpdate(b.object_class("Vehicle"), of_car({"Position"}), bytes());
  EXPECT_THAT(a.heard(), UnorderedElementsAre("provide beetle Position", "provide mini Position"));
  EXPECT_THROW(b->requestAttributeValueUpdate(beetle, of_car({"Fuel"}), bytes()),
               AttributeNotDefined);
  EXPECT_THROW(b->requestAttributeValueUpdate(ObjectInstanceHandle(), {}, bytes()),
               ObjectInstanceNotKnown);
  EXPECT_THROW(b->requestAttributeValueUpdate(ObjectClassHandle(), {}, bytes()),
               ObjectClassNotDefined);
  EXPECT_THROW(b->requestAttributeValueUpdate(b.object_class("Light"), of_car({"Fuel"}), bytes()),
               AttributeNotDefined);
}

TEST_F(Objects, AnAttributesTransportationCanBeAskedAndChanged) {
  b.subscribe("Vehicle.Car", {"Speed", "Noise"});
  const auto beetle = a.create("Vehicle.Car", "beetle");
  const AttributeHandleSet speed = of_car({"Speed"});
  forget();
  a.update(beetle, {{"Speed", "2"}, {"Noise", "9"}});
  EXPECT_THAT(b.heard(),
              UnorderedElementsAre("reflect beetle Speed=2", "reflect beetle Noise=9 best-effort"));
  b->queryAttributeTransportationType(beetle, *speed.begin());
  EXPECT_HEARD(b, "transportation beetle Speed reliable");
  a->requestAttributeTransportationTypeChange(beetle, speed, BEST_EFFORT);
  EXPECT_THROW(a->requestAttributeTransportationTypeChange(beetle, speed, RELIABLE),
               AttributeAlreadyBeingChanged);
  EXPECT_HEARD(a, "transportation-changed beetle Speed best-effort");
  a.update(beetle, {{"Speed", "2"}, {"Noise", "9"}});
  EXPECT_HEARD(b, "reflect beetle Noise=9 Speed=2 best-effort");
  b->queryAttributeTransportationType(beetle, *speed.begin());
  EXPECT_HEARD(b, "transportation beetle Speed best-effort");

  EXPECT_THROW(b->requestAttributeTransportationTypeChange(beetle, speed, RELIABLE),
               AttributeNotOwned);
  EXPECT_THROW(a->requestAttributeTransportationTypeChange(beetle, speed,
                                                           static_cast<TransportationType>(3)),
               InvalidTransportationType);
  EXPECT_THROW(a->requestAttributeTransportationTypeChange({}, speed, RELIABLE),
               ObjectInstanceNotKnown);
  EXPECT_THROW(a->queryAttributeTransportationType(beetle, {}), AttributeNotDefined);
}

TEST_F(Objects, AnInteractionsTransportationIsItsSendersOwn) {
  EXPECT_THROW(a->requestInteractionTransportationTypeChange(chat, BEST_EFFORT),
               InteractionClassNotPublished);
  EXPECT_THROW(a->queryInteractionTransportationType(a.handle, {}), InteractionClassNotDefined);
  a.publish("Chat");
  b.publish("Chat");
  b.subscribe("Chat");
  a->requestInteractionTransportationTypeChange(chat, BEST_EFFORT);
  EXPECT_THROW(a->requestInteractionTransportationTypeChange(chat, RELIABLE),
               InteractionClassAlreadyBeingChanged);
  EXPECT_HEARD(a, "transportation-changed Chat best-effort");
  a.send("Chat");
  EXPECT_HEARD(b, "receive Chat best-effort");
  b->queryInteractionTransportationType(a.handle, chat);
  b->queryInteractionTransportationType(b.handle, chat);
  EXPECT_HEARD(b, "transportation a Chat best-effort", "transportation b Chat reliable");
}

// "Slow" is once in 1000 s.
TEST_F(Objects, AnUpdateRateThinsOutOnlyBestEffortUpdates) {
  a->enableAttributeRelevanceAdvisorySwitch();
  b->subscribeObjectClassAttributes(car, of_car({"Speed", "Noise"}), true, L"Slow");
  const auto beetle = a.create("Vehicle.Car", "beetle");
  EXPECT_HEARD(a, "updates-on beetle Noise Speed rate=Slow");
  forget();
  for (const char* name : {"Noise", "Noise", "Speed", "Speed"}) a.update(beetle, {{name, "1"}});
  EXPECT_HEARD(b, "reflect beetle Noise=1 best-effort", "reflect beetle Speed=1",
               "reflect beetle Speed=1");
  const AttributeHandle noise = a.attribute("Vehicle", "Noise");
  EXPECT_EQ(a->getUpdateRateValueForAttribute(beetle, noise), 0.001);
  join("c")->subscribeObjectClassAttributes(car, {noise}, true, L"Fast");
  EXPECT_HEARD(a, "updates-on beetle Noise rate=Fast");
  EXPECT_EQ(a->getUpdateRateValueForAttribute(beetle, noise), 1000);
  EXPECT_THROW(a->getUpdateRateValueForAttribute({}, noise), ObjectInstanceNotKnown);
  EXPECT_THROW(a->getUpdateRateValueForAttribute(beetle, {}), AttributeNotDefined);
}

TEST_F(Objects, PublishersAreAdvisedOfActiveSubscribers) {
  a->enableObjectClassRelevanceAdvisorySwitch();
  a->enableInteractionRelevanceAdvisorySwitch();
  a.publish("Chat.Whisper");
  b->subscribeObjectClassAttributes(b.object_class("Vehicle"), of_car({"Speed"}), false);
  b->subscribeInteractionClass(chat, false);
  b.subscribe("Vehicle", {"Name"});
  EXPECT_SILENCE(a);
  a.send("Chat.Whisper");
  EXPECT_HEARD(b, "receive Chat");
  b.subscribe("Vehicle", {"Speed"});
  b.subscribe("Chat");
  EXPECT_HEARD(a, "start-registration Vehicle.Car", "interactions-on Chat.Whisper");
  b->unsubscribeInteractionClass(chat);
  b->resignFederationExecution(NO_ACTION);
  EXPECT_HEARD(a, "interactions-off Chat.Whisper", "stop-registration Vehicle.Car");

  a->disableObjectClassRelevanceAdvisorySwitch();
  a->disableInteractionRelevanceAdvisorySwitch();
  Federate& c = join("c");
  c.subscribe("Vehicle", {"Speed"});
  c.subscribe("Chat");
  EXPECT_SILENCE(a);
}

TEST_F(Objects, OwnersAreAdvisedOfRelevanceAndSubscribersOfScope) {
  a->enableAttributeRelevanceAdvisorySwitch();
  b->enableAttributeScopeAdvisorySwitch();
  a.create("Vehicle.Car", "beetle");
  b.subscribe("Vehicle.Car", {"Speed", "Fuel", "Name"});
  EXPECT_HEARD(a, "updates-on beetle Fuel Speed");
  EXPECT_HEARD(b, "discover beetle Vehicle.Car", "in-scope beetle Fuel Speed");
  b->unsubscribeObjectClassAttributes(car, of_car({"Fuel"}));
  EXPECT_HEARD(a, "updates-off beetle Fuel");
  EXPECT_HEARD(b, "out-of-scope beetle Fuel");
  a->disableAttributeRelevanceAdvisorySwitch();
  b->disableAttributeScopeAdvisorySwitch();
  b.subscribe("Vehicle.Car", {"Fuel"});
  EXPECT_SILENCE(a);
  EXPECT_SILENCE(b);
}

TEST_F(Hla, TheFomsSwitchesConveyTheProducerAndAskOwnersForUpdates) {
  const Folder folder;
  modules = {
      folder.write("lamps.xml", R"(<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
    <objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Lamp</name><attribute>
      <name>Lit</name><transportation>HLAreliable</transportation><order>Receive</order>
    </attribute></objectClass></objectClass></objects>
    <switches>
      <autoProvide isEnabled="true"/><conveyProducingFederate isEnabled="true"/>
      <objectClassRelevanceAdvisory isEnabled="true"/><attributeScopeAdvisory isEnabled="false"/>
      <attributeRelevanceAdvisory isEnabled="false"/>
    </switches></objectModel>)")};
  Federate& a = join("a");
  Federate& b = join("b");
  a.publish("Lamp", {"Lit"});
  a.create("Lamp", "desk");
  b.subscribe("Lamp", {"Lit"});
  EXPECT_HEARD(b, "discover desk Lamp by a");
  EXPECT_THAT(a.heard(), UnorderedElementsAre("start-registration Lamp", "provide desk Lit"));
}

}  // namespace
}  // namespace tactus::hla_test
