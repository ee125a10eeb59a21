// Time management: the order of messages, their retraction, and long runs in a hurry.
#include <atomic>
#include <future>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using std::to_string;

// `a` regulates with a lookahead of 1 and owns `car`. Of the others only `bound` is constrained.
class Timestamps : public Hla {
 protected:
  Timestamps() {
    a.publish("Vehicle", {"Position", "Speed", "Name"});
    a.publish("Signal");
    a.publish("Chat");
    for (const Federate* each : {&bound, &loose}) {
      each->subscribe("Vehicle", {"Position", "Speed", "Name"});
      each->subscribe("Signal");
      each->subscribe("Chat");
    }
    car = a.create("Vehicle", "car");
    a.regulate(1);
    bound.constrain();
    forget();
  }

  void advance_to(double time) {
    a->timeAdvanceRequest(a.at(time));
    a.until("grant");
    bound->timeAdvanceRequest(bound.at(time));
  }

  Federate& a = join("a");
  Federate& bound = join("bound");
  Federate& loose = join("loose");
  ObjectInstanceHandle car;
};

TEST_F(Timestamps, OnlyAConstrainedReceiverGetsTimestampOrder) {
  const auto handle = a.send("Signal", {}, 7);
  a.update(car, {{"Position", "1"}}, 3);
  a->deleteObjectInstance(car, bytes("gone"), a.at(8));
  EXPECT_HEARD(loose, "receive Signal at 7 sent-tso", "reflect car Position=1 at 3 sent-tso",
               "remove car at 8 sent-tso tag=gone");
  EXPECT_SILENCE(bound);
  advance_to(9);
  EXPECT_HEARD(bound, "reflect car Position=1 at 3 tso", "receive Signal at 7 tso",
               "remove car at 8 tso tag=gone", "grant 9");
  EXPECT_EQ(bound.messages.at(1).retraction, handle);
  EXPECT_EQ(loose.messages.at(0).retraction, handle);
}

TEST_F(Timestamps, TimestampOrderNeedsTheOrderATimeAndARegulatingSender) {
  bound->enableAsynchronousDelivery();
  EXPECT_FALSE(a.send("Chat", {}, 0).isValid());
  a.send("Signal");
  a->disableTimeRegulation();
  EXPECT_FALSE(a.send("Signal", {}, 0).isValid());
  EXPECT_HEARD(bound, "receive Chat at 0", "receive Signal", "receive Signal at 0");
}

TEST_F(Timestamps, AnUpdateOfBothOrdersComesInTwoParts) {
  a.update(car, {{"Position", "1"}, {"Name", "x"}}, 2);
  advance_to(2);
  EXPECT_HEARD(bound, "reflect car Name=x at 2", "reflect car Position=1 at 2 tso", "grant 2");
}

TEST_F(Timestamps, AStampBelowTheBoundChangesNothing) {
  EXPECT_THROW(a.update(car, {{"Position", "1"}}, 0.5), InvalidLogicalTime);
  EXPECT_THROW(a->deleteObjectInstance(car, bytes(), a.at(0.5)), InvalidLogicalTime);
  a.update(car, {{"Position", "2"}}, 1);
  EXPECT_HEARD(loose, "reflect car Position=2 at 1 sent-tso");
}

TEST_F(Timestamps, MessagesOfOneTimeGoBySenderAndThenAsSent) {
  Federate& first = join("A");
  first.publish("Signal");
  first.regulate(5);
  a.send("Signal", {{"Text", "2"}}, 5);
  first.send("Signal", {{"Text", "1"}}, 5);
  a.send("Signal", {{"Text", "3"}}, 5);
  first->resignFederationExecution(NO_ACTION);
  advance_to(5);
  EXPECT_HEARD(bound, "receive Signal Text=1 at 5 tso", "receive Signal Text=2 at 5 tso",
               "receive Signal Text=3 at 5 tso", "grant 5");
}

TEST_F(Timestamps, ReceiveOrderWaitsForAnAdvanceUnlessDeliveryIsAsynchronous) {
  EXPECT_THROW(bound->disableAsynchronousDelivery(), AsynchronousDeliveryAlreadyDisabled);
  a.send("Chat", {{"Text", "1"}});
  a.send("Signal", {}, 2);
  EXPECT_SILENCE(bound);
  bound->enableAsynchronousDelivery();
  EXPECT_THROW(bound->enableAsynchronousDelivery(), AsynchronousDeliveryAlreadyEnabled);
  a.send("Chat", {{"Text", "2"}});
  EXPECT_HEARD(bound, "receive Chat Text=1", "receive Chat Text=2");
  bound->disableAsynchronousDelivery();
  a.send("Chat", {{"Text", "3"}});
  EXPECT_SILENCE(bound);
  bound->timeAdvanceRequest(bound.at(1));
  a.send("Chat", {{"Text", "4"}});
  EXPECT_HEARD(bound, "receive Chat Text=3", "receive Chat Text=4");
}

TEST_F(Timestamps, DisablingTheConstraintReleasesTheQueueAndTheAdvance) {
  a.send("Signal", {}, 30);
  a.send("Signal", {}, 4);
  bound->timeAdvanceRequest(bound.at(9));
  bound->disableTimeConstrained();
  EXPECT_HEARD(bound, "receive Signal at 4 sent-tso", "receive Signal at 30 sent-tso", "grant 9");
}

TEST_F(Timestamps, TheOwnerChangesTheOrderOfAnAttribute) {
  const auto other = a.create("Vehicle", "other");
  forget();
  const auto position = a.attributes("Vehicle", {"Position"});
  a->changeAttributeOrderType(car, position, RECEIVE);
  a->changeAttributeOrderType(car, a.attributes("Vehicle", {"Name"}), TIMESTAMP);
  a.update(car, {{"Position", "1"}}, 0);
  a.update(car, {{"Name", "x"}}, 2);
  a.update(other, {{"Position", "1"}}, 2);
  EXPECT_HEARD(loose, "reflect car Position=1 at 0", "reflect car Name=x at 2 sent-tso",
               "reflect other Position=1 at 2 sent-tso");
  EXPECT_THROW(loose->changeAttributeOrderType(car, position, RECEIVE), AttributeNotOwned);
  EXPECT_THROW(a->changeAttributeOrderType(car, a.attributes("Light", {"Colour"}), RECEIVE),
               AttributeNotDefined);
  EXPECT_THROW(a->changeAttributeOrderType({}, position, RECEIVE), ObjectInstanceNotKnown);
}

TEST_F(Timestamps, ThePublisherChangesTheOrderOfAnInteraction) {
  a->changeInteractionOrderType(a.interaction("Signal"), RECEIVE);
  a->changeInteractionOrderType(a.interaction("Chat"), TIMESTAMP);
  a.send("Signal", {}, 2);
  a.send("Chat", {}, 2);
  EXPECT_HEARD(loose, "receive Signal at 2", "receive Chat at 2 sent-tso");
  EXPECT_THROW(a->changeInteractionOrderType(a.interaction("Ping"), RECEIVE),
               InteractionClassNotPublished);
  EXPECT_THROW(a->changeInteractionOrderType({}, RECEIVE), InteractionClassNotDefined);
}

TEST_F(Timestamps, ARetractedMessageLeavesTheQueueAndWhoeverHasHadItIsTold) {
  const auto update = a.update(car, {{"Position", "1"}}, 5);
  a.send("Signal", {{"Text", "kept"}}, 5);
  const auto interaction = a.send("Signal", {}, 5);
  loose.heard();
  for (const auto& handle : {update, interaction}) {
    a->retract(handle);
    EXPECT_HEARD(loose, "retract");
    EXPECT_EQ(loose.retracted, handle);
  }
  advance_to(5);
  EXPECT_HEARD(bound, "receive Signal Text=kept at 5 tso", "grant 5");
}

TEST_F(Timestamps, AFlushedMessageIsRetractedByACallback) {
  const auto handle = a.send("Signal", {}, 5);
  bound->flushQueueRequest(bound.at(9));
  a->retract(handle);
  EXPECT_HEARD(bound, "receive Signal at 5 tso", "grant 1", "retract");
  EXPECT_EQ(bound.retracted, handle);
}

TEST_F(Timestamps, ARetractedMessageWakesNobody) {
  const auto handle = a.send("Signal", {}, 5);
  bound->nextMessageRequest(bound.at(9));
  a->retract(handle);
  a->timeAdvanceRequest(a.at(9));
  EXPECT_HEARD(bound, "grant 9");
}

TEST_F(Timestamps, ARetractedDeletionBringsTheObjectBack) {
  a->retract(a->deleteObjectInstance(car, bytes(), a.at(5)));
  EXPECT_HEARD(loose, "remove car at 5 sent-tso", "retract", "discover car Vehicle");
  a.update(car, {{"Position", "1"}}, 6);
  EXPECT_HEARD(loose, "reflect car Position=1 at 6 sent-tso");
  a->deleteObjectInstance(car, bytes(), a.at(7));
  advance_to(7);
  EXPECT_HEARD(bound, "reflect car Position=1 at 6 tso", "remove car at 7 tso", "grant 7");
}

TEST_F(Timestamps, AnotherOwnerMayUpdateAnObjectUpToItsDeletion) {
  Federate& other = join("other");
  other.publish("Vehicle", {"Position"});
  other.subscribe("Vehicle", {"Speed"});
  other.regulate(1);
  other.constrain();
  other.heard();
  a->unconditionalAttributeOwnershipDivestiture(car, a.attributes("Vehicle", {"Position"}));
  other->attributeOwnershipAcquisition(car, other.attributes("Vehicle", {"Position"}), bytes());
  forget();
  a->deleteObjectInstance(car, bytes(), a.at(5));
  a->timeAdvanceRequest(a.at(9));
  a.until("grant");
  other.update(car, {{"Position", "before"}}, 4);
  other.update(car, {{"Position", "after"}}, 6);
  other->timeAdvanceRequest(other.at(9));
  bound->timeAdvanceRequest(bound.at(9));
  EXPECT_HEARD(bound, "reflect car Position=before at 4 tso", "remove car at 5 tso", "grant 9");
}

TEST_F(Timestamps, OnlyWhatLiesAboveTheSendBoundCanBeRetractedAndOnlyOnce) {
  EXPECT_THROW(a->retract(a.send("Signal", {}, 1)), MessageCanNoLongerBeRetracted);
  const auto near = a.send("Signal", {}, 5);
  const auto far = a.send("Signal", {}, 6);
  a->timeAdvanceRequest(a.at(4));
  EXPECT_THROW(a->retract(near), MessageCanNoLongerBeRetracted);
  EXPECT_THROW(loose->retract(far), TimeRegulationIsNotEnabled);
  loose.regulate(1);
  EXPECT_THROW(loose->retract(far), InvalidMessageRetractionHandle);
  EXPECT_THROW(a->retract({}), InvalidMessageRetractionHandle);
  a->retract(far);
  EXPECT_THROW(a->retract(far), MessageCanNoLongerBeRetracted);
}

// These make calls as fast as they can, so their federates send in batches and take leases.
class Hurry : public Hla {
 protected:
  Federate& member(const std::string& name, double lookahead, CallbackModel model = HLA_EVOKED) {
    Federate& federate = join(name, model);
    federate.publish("Signal");
    federate.subscribe("Signal");
    federate.regulate(lookahead);
    federate.constrain();
    return federate;
  }

  // Steps to `last` while it sends its name for `lookahead` later, and gives all that it has heard.
  static Lines step(Federate& federate, const std::string& name, int lookahead, int last) {
    Lines all;
    for (int time = 0; time < last; ++time) {
      federate.send("Signal", {{"Text", name}}, time + lookahead);
      federate->timeAdvanceRequest(federate.at(time + 1));
      for (std::string& line : federate.until("grant")) all.push_back(std::move(line));
    }
    federate->disableTimeRegulation();
    return all;
  }

  static Lines steps(const Names& senders, int lookahead, int last) {
    Lines all;
    for (int time = 1; time <= last; ++time) {
      for (const std::string& name : time < lookahead ? Names() : senders)
        all.push_back("receive Signal Text=" + name + " at " + to_string(time) + " tso");
      all.push_back("grant " + to_string(time));
    }
    return all;
  }
};

TEST_F(Hurry, ThreeThreadsGetEveryMessageAtItsStep) {
  Federate& c = member("c", 40, HLA_IMMEDIATE);
  Federate& b = member("b", 40);
  Federate& a = member("a", 40);
  auto of_a = std::async(std::launch::async, [&] { return step(a, "a", 40, 1500); });
  auto of_b = std::async(std::launch::async, [&] { return step(b, "b", 40, 1500); });
  EXPECT_EQ(step(c, "c", 40, 1500), steps({"a", "b"}, 40, 1500));
  EXPECT_EQ(of_a.get(), steps({"b", "c"}, 40, 1500));
  EXPECT_EQ(of_b.get(), steps({"a", "c"}, 40, 1500));
}

TEST_F(Hurry, ASecondThreadMayCallTheRtiMeanwhile) {
  Federate& a = member("a", 200);
  Federate& b = member("b", 200);
  std::atomic<bool> over = false;
  const auto asker = std::async(std::launch::async, [&] {
    while (!over) a.confirm();
  });
  auto of_b = std::async(std::launch::async, [&] { return step(b, "b", 200, 1500); });
  EXPECT_NO_THROW(EXPECT_EQ(step(a, "a", 200, 1500), steps({"b"}, 200, 1500)));
  over = true;
  asker.wait();
  EXPECT_EQ(of_b.get(), steps({"a"}, 200, 1500));
}

TEST_F(Hurry, NextMessageVisitsEachOfAFarSendersTimes) {
  time_type = L"HLAinteger64Time";
  Federate& a = member("a", 100'000);
  Federate& b = member("b", 1);
  for (int count = 3000; count > 0; --count) a.send("Signal", {}, 100'000 + 3 * count);
  a->timeAdvanceRequest(a.at(200'000));
  for (int time = 100'003; time <= 109'000; time += 3) {
    b->nextMessageRequest(b.at(250'000));
    ASSERT_EQ(b.until("grant"),
              (Lines{"receive Signal at " + to_string(time) + " tso", "grant " + to_string(time)}));
  }
}

TEST_F(Hurry, ALateRegulatorStartsAboveWhatALeaseHasReached) {
  time_type = L"HLAinteger64Time";
  Federate& late = join("late");
  Federate& a = member("a", 1);
  for (int time = 1; time <= 100; ++time) {
    a->timeAdvanceRequest(a.at(time));
    a.until("grant");
  }
  late->enableTimeRegulation(late.span(1));
  EXPECT_EQ(late.until("regulating"), Lines{"regulating 100"});
  a->timeAdvanceRequest(a.at(101));
  EXPECT_SILENCE(a);
}

TEST_F(Hurry, ReceiveOrderReachesAFederateWithALease) {
  Federate& other = join("other");
  other.publish("Signal");
  Federate& a = member("a", 1);
  int time = 0;
  for (bool got = false; !got;) {
    ASSERT_LT(time, 10'000);
    if (time == 100) other.send("Signal");
    a->timeAdvanceRequest(a.at(++time));
    got = a.until("grant").front() == "receive Signal";
  }
  EXPECT_GT(time, 100);
}

}  // namespace
}  // namespace tactus::hla_test
