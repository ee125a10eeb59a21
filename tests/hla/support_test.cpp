// The support services, handles, and the two callback models.
#include <RTI/time/HLAinteger64Time.h>

#include <array>
#include <future>
#include <sstream>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using ::testing::HasSubstr;

struct Support : Hla {
  Federate& a = join("a");
  ObjectClassHandle car = a.object_class("Vehicle.Car");
  InteractionClassHandle horn = a.interaction("Signal.Horn");
};

TEST_F(Support, ObjectClassesAndAttributesHaveNames) {
  EXPECT_EQ(a->getObjectClassHandle(L"HLAobjectRoot.Vehicle.Car"), car);
  EXPECT_EQ(a->getObjectClassName(car), L"HLAobjectRoot.Vehicle.Car");
  EXPECT_THROW(a.object_class("Vehicle.Boat"), NameNotFound);
  EXPECT_THROW(a->getObjectClassName({}), InvalidObjectClassHandle);
  const AttributeHandle speed = a.attribute("Vehicle", "Speed");
  EXPECT_EQ(a->getAttributeHandle(car, L"Speed"), speed);
  EXPECT_EQ(a->getAttributeName(car, speed), L"Speed");
  EXPECT_TRUE(a->getAttributeHandle(car, L"HLAprivilegeToDeleteObject").isValid());
  EXPECT_THROW(a->getAttributeHandle(car, L"Fare"), NameNotFound);
  EXPECT_THROW(a->getAttributeHandle({}, L"Speed"), InvalidObjectClassHandle);
  EXPECT_THROW(a->getAttributeName({}, speed), InvalidObjectClassHandle);
  EXPECT_THROW(a->getAttributeName(car, {}), InvalidAttributeHandle);
  EXPECT_THROW(a->getAttributeName(a.object_class("Light"), speed), AttributeNotDefined);
}

TEST_F(Support, InteractionClassesAndParametersHaveNames) {
  EXPECT_EQ(a->getInteractionClassHandle(L"HLAinteractionRoot.Signal.Horn"), horn);
  EXPECT_EQ(a->getInteractionClassName(horn), L"HLAinteractionRoot.Signal.Horn");
  EXPECT_THROW(a.interaction("Signal.Bell"), NameNotFound);
  EXPECT_THROW(a->getInteractionClassName({}), InvalidInteractionClassHandle);
  const ParameterHandle volume = a->getParameterHandle(horn, L"Volume");
  EXPECT_EQ(a->getParameterName(horn, volume), L"Volume");
  EXPECT_THROW(a->getParameterHandle(horn, L"To"), NameNotFound);
  EXPECT_THROW(a->getParameterHandle({}, L"Text"), InvalidInteractionClassHandle);
  EXPECT_THROW(a->getParameterName({}, volume), InvalidInteractionClassHandle);
  EXPECT_THROW(a->getParameterName(horn, {}), InvalidParameterHandle);
  EXPECT_THROW(a->getParameterName(a.interaction("Signal"), volume),
               InteractionParameterNotDefined);
}

TEST_F(Support, FederatesHaveNamesWhileTheyAreJoined) {
  Federate& b = join("Bjørn");
  EXPECT_EQ(a->getFederateHandle(L"Bjørn"), b.handle);
  EXPECT_EQ(a->getFederateName(b.handle), L"Bjørn");
  EXPECT_EQ(a->normalizeFederateHandle(b.handle), b->normalizeFederateHandle(b.handle));
  EXPECT_NE(a->normalizeFederateHandle(b.handle), a->normalizeFederateHandle(a.handle));
  EXPECT_THROW(a->normalizeFederateHandle({}), InvalidFederateHandle);
  EXPECT_THROW(a->getFederateName({}), InvalidFederateHandle);
  b->resignFederationExecution(NO_ACTION);
  EXPECT_THROW(a->getFederateName(b.handle), FederateHandleNotKnown);
}

TEST_F(Support, OrdersTransportationsRatesAndGroupsHaveValues) {
  EXPECT_EQ(a->getOrderType(L"Receive"), RECEIVE);
  EXPECT_EQ(a->getOrderType(L"TimeStamp"), TIMESTAMP);
  EXPECT_EQ(a->getOrderName(RECEIVE), L"Receive");
  EXPECT_EQ(a->getOrderName(TIMESTAMP), L"TimeStamp");
  EXPECT_THROW(a->getOrderType(L"Random"), InvalidOrderName);
  EXPECT_THROW(a->getOrderName(static_cast<OrderType>(3)), InvalidOrderType);
  EXPECT_EQ(a->getTransportationType(L"HLAreliable"), RELIABLE);
  EXPECT_EQ(a->getTransportationType(L"HLAbestEffort"), BEST_EFFORT);
  EXPECT_EQ(a->getTransportationName(RELIABLE), L"HLAreliable");
  EXPECT_EQ(a->getTransportationName(BEST_EFFORT), L"HLAbestEffort");
  EXPECT_THROW(a->getTransportationType(L"Pigeon"), InvalidTransportationName);
  EXPECT_THROW(a->getTransportationName(static_cast<TransportationType>(3)),
               InvalidTransportationType);
  EXPECT_EQ(a->getUpdateRateValue(L"Fast"), 1000);
  EXPECT_EQ(a->getUpdateRateValue(L"HLAdefault"), 0);
  EXPECT_THROW(a->getUpdateRateValue(L"Brisk"), InvalidUpdateRateDesignator);
  EXPECT_EQ(a->normalizeServiceGroup(TIME_MANAGEMENT), 4U);
  EXPECT_THROW(a->normalizeServiceGroup(static_cast<ServiceGroup>(7)), InvalidServiceGroup);
}

TEST_F(Support, DimensionsHaveNamesBoundsAndUsers) {
  const DimensionHandle x = a->getDimensionHandle(L"X");
  EXPECT_EQ(a->getDimensionName(x), L"X");
  EXPECT_EQ(a->getDimensionUpperBound(x), 100U);
  EXPECT_EQ(a->getAvailableDimensionsForClassAttribute(car, a.attribute("Vehicle.Car", "Fuel")),
            DimensionHandleSet{x});
  EXPECT_EQ(a->getAvailableDimensionsForInteractionClass(horn),
            (DimensionHandleSet{x, a->getDimensionHandle(L"Y")}));
  EXPECT_THROW(a->getDimensionHandle(L"Z"), NameNotFound);
  EXPECT_THROW(a->getDimensionName({}), InvalidDimensionHandle);
  EXPECT_THROW(a->getDimensionUpperBound({}), InvalidDimensionHandle);
  EXPECT_THROW(a->getAvailableDimensionsForClassAttribute(car, {}), InvalidAttributeHandle);
  EXPECT_THROW(a->getAvailableDimensionsForInteractionClass({}), InvalidInteractionClassHandle);
}

TEST_F(Support, ASwitchRefusesToStayAsItIs) {
  EXPECT_THROW(a->disableObjectClassRelevanceAdvisorySwitch(),
               ObjectClassRelevanceAdvisorySwitchIsOff);
  EXPECT_THROW(a->disableAttributeRelevanceAdvisorySwitch(), AttributeRelevanceAdvisorySwitchIsOff);
  EXPECT_THROW(a->disableAttributeScopeAdvisorySwitch(), AttributeScopeAdvisorySwitchIsOff);
  EXPECT_THROW(a->disableInteractionRelevanceAdvisorySwitch(),
               InteractionRelevanceAdvisorySwitchIsOff);
  a->enableObjectClassRelevanceAdvisorySwitch();
  a->enableAttributeRelevanceAdvisorySwitch();
  a->enableAttributeScopeAdvisorySwitch();
  a->enableInteractionRelevanceAdvisorySwitch();
  EXPECT_THROW(a->enableObjectClassRelevanceAdvisorySwitch(),
               ObjectClassRelevanceAdvisorySwitchIsOn);
  EXPECT_THROW(a->enableAttributeRelevanceAdvisorySwitch(), AttributeRelevanceAdvisorySwitchIsOn);
  EXPECT_THROW(a->enableAttributeScopeAdvisorySwitch(), AttributeScopeAdvisorySwitchIsOn);
  EXPECT_THROW(a->enableInteractionRelevanceAdvisorySwitch(),
               InteractionRelevanceAdvisorySwitchIsOn);
}

TEST_F(Support, ASaveStopsSomeOfThemButNotTheLookUps) {
  a->requestFederationSave(L"noon");
  a.until("save noon");
  EXPECT_THROW(a->enableAttributeScopeAdvisorySwitch(), SaveInProgress);
  EXPECT_THROW(a->disableCallbacks(), SaveInProgress);
  EXPECT_THROW(a->getDimensionHandleSet({}), SaveInProgress);
  EXPECT_EQ(a.object_class("Vehicle.Car"), car);
  EXPECT_EQ(a->getFederateHandle(L"a"), a.handle);
}

TEST_F(Support, ATimeMustBeOfTheExecutionsType) {
  EXPECT_EQ(a->getTimeFactory()->getName(), L"HLAfloat64Time");
  HLAinteger64Time time(1);
  EXPECT_THROW(a->timeAdvanceRequest(time), InvalidLogicalTime);
  EXPECT_THROW(a->queryLogicalTime(time), InvalidLogicalTime);
  EXPECT_THROW(a->enableTimeRegulation(HLAinteger64Interval(1)), InvalidLookahead);
  a->resignFederationExecution(NO_ACTION);
  EXPECT_THROW(a->timeAdvanceRequest(time), FederateNotExecutionMember);
  EXPECT_THROW(a->getTimeFactory(), FederateNotExecutionMember);
}

TEST_F(Support, EveryHandleCanBeSentToAnotherFederate) {
  Federate& b = join("b");
  a.publish("Vehicle.Car", {"Fuel"});
  a.publish("Signal");
  a.regulate(1);
  const auto check = [&](const auto& handle, auto decode) {
    const RTIambassador& other = *b.operator->();
    const auto copy = (other.*decode)(handle.encode());
    EXPECT_TRUE(copy.isValid() && copy == handle && copy.hash() == handle.hash());
    const decltype(copy) none;
    EXPECT_TRUE(!none.isValid() && none != handle && (none < handle) != (handle < none));
    EXPECT_THROW((other.*decode)(bytes("odd")), CouldNotDecode);
  };
  check(a.handle, &RTIambassador::decodeFederateHandle);
  check(car, &RTIambassador::decodeObjectClassHandle);
  check(horn, &RTIambassador::decodeInteractionClassHandle);
  check(a->registerObjectInstance(car), &RTIambassador::decodeObjectInstanceHandle);
  check(a.attribute("Vehicle", "Speed"), &RTIambassador::decodeAttributeHandle);
  check(a->getParameterHandle(horn, L"Text"), &RTIambassador::decodeParameterHandle);
  check(a->getDimensionHandle(L"X"), &RTIambassador::decodeDimensionHandle);
  check(a->createRegion({a->getDimensionHandle(L"X")}), &RTIambassador::decodeRegionHandle);
  const MessageRetractionHandle sent = a.send("Signal", {}, 5);
  check(sent, &RTIambassador::decodeMessageRetractionHandle);
  EXPECT_NO_THROW(a->retract(a->decodeMessageRetractionHandle(sent.encode())));
  b.publish("Signal");
  b.regulate(1);
  EXPECT_NE(b.send("Signal", {}, 5), sent);
}

TEST_F(Support, AHandleIsEncodedAsAnArrayOfBytes) {
  const std::string first("\0\0\0\x08\0\0\0\0\0\0\0\x01", 12);
  VariableLengthData data;
  a.handle.encode(data);
  EXPECT_EQ(text(data), first);
  std::array<char, 16> buffer{};
  EXPECT_EQ(std::string(buffer.data(), a.handle.encode(buffer.data(), buffer.size())), first);
  EXPECT_EQ(a.handle.encodedLength(), 12U);
  EXPECT_THROW(a.handle.encode(buffer.data(), 11), CouldNotEncode);
  std::wostringstream stream;
  stream << a.handle;
  EXPECT_EQ(stream.str(), L"1");
  EXPECT_EQ(rtiName(), L"Tactus");
  EXPECT_FALSE(rtiVersion().empty());
}

// `a` sends Chat, and `b` receives it by the model under test.
struct Callbacks : Hla, ::testing::WithParamInterface<CallbackModel> {
  Callbacks() {
    a.publish("Chat");
    b.subscribe("Chat");
  }

  void say(const std::string& text) { a.send("Chat", {{"Text", text}}); }

  Federate& a = join("a");
  Federate& b = join("b", GetParam());
};

INSTANTIATE_TEST_SUITE_P(Models, Callbacks, ::testing::Values(HLA_EVOKED, HLA_IMMEDIATE));

TEST_P(Callbacks, MayCallServicesButForAFew) {
  a.subscribe("Ping");
  b.on_line = [&](const std::string&) {
    using Refusal = CallNotAllowedFromWithinCallback;
    EXPECT_THROW(b->connect(b.ambassador(), HLA_EVOKED, rti().address()), Refusal);
    EXPECT_THROW(b->disconnect(), Refusal);
    EXPECT_THROW(b->joinFederationExecution(L"tester", execution), Refusal);
    EXPECT_THROW(b->resignFederationExecution(NO_ACTION), Refusal);
    EXPECT_THROW(b->evokeCallback(0), Refusal);
    EXPECT_THROW(b->evokeMultipleCallbacks(0, 0), Refusal);
    b.publish("Ping");
    b.send("Ping");
  };
  say("1");
  b.until("receive");
  EXPECT_HEARD(a, "receive Ping best-effort");
}

TEST_P(Callbacks, WaitWhileTheyAreDisabled) {
  b->disableCallbacks();
  say("1");
  EXPECT_SILENCE(b);
  b->enableCallbacks();
  EXPECT_EQ(b.until("receive"), Lines{"receive Chat Text=1"});
}

TEST_P(Callbacks, GoOnAfterOneHasThrown) {
  b.on_line = [](const std::string& line) {
    if (line.ends_with("1")) throw FederateInternalError(L"flat tyre");
    if (line.ends_with("2")) throw std::runtime_error("no fuel");
    if (line.ends_with("3")) throw 3;
  };
  ::testing::internal::CaptureStderr();
  for (const char* text : {"1", "2", "3", "4"}) say(text);
  EXPECT_EQ(b.until("receive"), Lines{"receive Chat Text=4"});
  EXPECT_THAT(
      ::testing::internal::GetCapturedStderr(),
      ::testing::AllOf(HasSubstr("flat tyre"), HasSubstr("no fuel"), HasSubstr("unknown type")));
}

TEST_P(Callbacks, KeepTheOrderOfEachOfSeveralSendingThreads) {
  constexpr int kCount = 300;
  std::vector<std::jthread> threads;
  for (const std::string name : {"x", "y", "z"}) {
    threads.emplace_back([this, name] {
      for (int index = 0; index < kCount; ++index) {
        say(name + std::to_string(index));
        if (index % 50 == 0) b.confirm();
      }
    });
  }
  std::map<char, int> next;
  for (int index = 0; index < 3 * kCount; ++index) {
    const std::string text = b.until("receive").at(0).substr(sizeof "receive Chat Text");
    ASSERT_EQ(text.substr(1), std::to_string(next[text[0]]++));
  }
}

TEST_P(Callbacks, MayDestroyTheirRtiAmbassador) {
  b.publish("Light", {"Colour"});
  a.subscribe("Light", {"Colour"});
  b.create("Light", "red");
  b.on_line = [&](const std::string&) { b.vanish(); };
  say("1");
  b.until("receive");
  EXPECT_EQ(a.until("remove"), (Lines{"discover red Light", "remove red"}));
}

TEST_F(Support, EvokingGivesOneCallbackOrAllAndSaysWhetherMoreWait) {
  int count = 0;
  a.on_line = [&](const std::string&) { ++count; };
  for (const wchar_t* name : {L"w", L"x", L"y", L"z"}) a->reserveObjectInstanceName(name);
  EXPECT_EQ(count, 0);
  EXPECT_TRUE(a->evokeCallback(0));
  EXPECT_EQ(count, 1);
  EXPECT_FALSE(a->evokeMultipleCallbacks(0, 20));
  EXPECT_EQ(count, 4);
  EXPECT_FALSE(a->evokeCallback(0.001));
  a.on_line = {};
}

TEST_F(Support, AThreadThatEvokesGetsTheCallbackThatAnotherCauses) {
  auto lines = std::async(std::launch::async, [&] { return a.until("reserved"); });
  a->reserveObjectInstanceName(L"x");
  EXPECT_EQ(lines.get(), Lines{"reserved x"});
}

// It overrides only the forms with no retraction handle.
struct Plain : NullFederateAmbassador {
  using NullFederateAmbassador::receiveInteraction;
  void receiveInteraction(InteractionClassHandle, const ParameterHandleValueMap&,
                          const VariableLengthData&, OrderType sent, TransportationType,
                          const LogicalTime& time, OrderType, SupplementalReceiveInfo) override {
    if (sent == TIMESTAMP) times += text(time);
  }

  std::string times;
};

TEST_F(Support, ANullAmbassadorPassesOnAMessageWithARetractionHandleWhileItLives) {
  auto plain = std::make_unique<Plain>();
  const std::unique_ptr<RTIambassador> b(RTIambassadorFactory().createRTIambassador().release());
  b->connect(*plain, HLA_EVOKED, rti().address());
  b->joinFederationExecution(L"tester", execution);
  b->subscribeInteractionClass(horn);
  a.publish("Signal.Horn");
  a.regulate(1);
  for (const double time : {5, 6}) a.send("Signal.Horn", {}, time);
  a.confirm();
  b->getAutomaticResignDirective();
  EXPECT_TRUE(b->evokeCallback(0));
  EXPECT_EQ(plain->times, "5");
  plain.reset();
  EXPECT_FALSE(b->evokeCallback(0));
}

}  // namespace
}  // namespace tactus::hla_test
