// Time management: roles, the five advances, bounds and lookahead, with both types of time.
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Interval.h>
#include <RTI/time/HLAinteger64Time.h>

#include <cmath>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using Query = bool (RTIambassador::*)(LogicalTime&);

std::string bound(const Federate& federate, Query query) {
  const auto time = federate.at(0);
  return (federate.operator->()->*query)(*time.value) ? text(time) : "none";
}
std::string galt(const Federate& federate) { return bound(federate, &RTIambassador::queryGALT); }
std::string lits(const Federate& federate) { return bound(federate, &RTIambassador::queryLITS); }

std::string now(const Federate& federate) {
  const auto time = federate.at(0);
  federate->queryLogicalTime(*time.value);
  return text(time);
}

std::string lookahead(const Federate& federate) {
  const auto interval = federate.span(0);
  federate->queryLookahead(*interval.value);
  return text(interval);
}

void advance(Federate& federate, double time) {
  federate->timeAdvanceRequest(federate.at(time));
  federate.until("grant");
}

class Clocks : public Hla {
 protected:
  Federate& signaller(const std::string& name) {
    Federate& federate = join(name);
    federate.publish("Signal");
    federate.subscribe("Signal");
    return federate;
  }
  Federate& regulator(const std::string& name, double lookahead) {
    Federate& federate = signaller(name);
    federate.regulate(lookahead);
    return federate;
  }
  Federate& follower(const std::string& name) {
    Federate& federate = signaller(name);
    federate.constrain();
    return federate;
  }
  Federate& both(const std::string& name, double lookahead) {
    Federate& federate = regulator(name, lookahead);
    federate.constrain();
    return federate;
  }
};

class Time : public Clocks, public ::testing::WithParamInterface<const char*> {
 protected:
  Time() { time_type = wide(GetParam()); }
  // The next time above 5.
  std::string above_5() const { return time_type == L"HLAfloat64Time" ? "5.000000000000001" : "6"; }
};
INSTANTIATE_TEST_SUITE_P(Both, Time, ::testing::Values("HLAfloat64Time", "HLAinteger64Time"));

TEST_P(Time, RegulationIsEnabledByACallbackAndDisabledAtOnce) {
  Federate& a = join("a");
  EXPECT_THROW(a->disableTimeRegulation(), TimeRegulationIsNotEnabled);
  EXPECT_THROW(lookahead(a), TimeRegulationIsNotEnabled);
  EXPECT_THROW(a->modifyLookahead(a.span(1)), TimeRegulationIsNotEnabled);
  EXPECT_THROW(a->enableTimeRegulation(a.span(-1)), InvalidLookahead);
  a->enableTimeRegulation(a.span(2));
  EXPECT_THROW(a->enableTimeRegulation(a.span(2)), RequestForTimeRegulationPending);
  EXPECT_THROW(a->timeAdvanceRequest(a.at(1)), RequestForTimeRegulationPending);
  EXPECT_HEARD(a, "regulating 0");
  EXPECT_EQ(lookahead(a), "2");
  EXPECT_THROW(a->enableTimeRegulation(a.span(2)), TimeRegulationAlreadyEnabled);
  a->disableTimeRegulation();
  EXPECT_THROW(lookahead(a), TimeRegulationIsNotEnabled);
}

TEST_P(Time, ConstraintIsEnabledByACallbackAndDisabledAtOnce) {
  Federate& a = join("a");
  EXPECT_THROW(a->disableTimeConstrained(), TimeConstrainedIsNotEnabled);
  a->enableTimeConstrained();
  EXPECT_THROW(a->enableTimeConstrained(), RequestForTimeConstrainedPending);
  EXPECT_THROW(a->nextMessageRequest(a.at(1)), RequestForTimeConstrainedPending);
  EXPECT_HEARD(a, "constrained 0");
  EXPECT_THROW(a->enableTimeConstrained(), TimeConstrainedAlreadyEnabled);
  a->disableTimeConstrained();
  EXPECT_THROW(a->disableTimeConstrained(), TimeConstrainedIsNotEnabled);
}

TEST_P(Time, EachAdvanceGivesAnUnconstrainedFederateItsTimeAndRefusesThePast) {
  regulator("slow", 1);
  Federate& a = regulator("a", 1);
  int time = 0;
  for (const auto request :
       {&RTIambassador::timeAdvanceRequest, &RTIambassador::timeAdvanceRequestAvailable,
        &RTIambassador::nextMessageRequest, &RTIambassador::nextMessageRequestAvailable,
        &RTIambassador::flushQueueRequest}) {
    const auto ask = [&](int to) { (a.operator->()->*request)(a.at(to)); };
    ask(time + 10);
    EXPECT_THROW(ask(time + 20), InTimeAdvancingState);
    EXPECT_EQ(now(a), std::to_string(time));
    time += 10;
    EXPECT_HEARD(a, "grant " + std::to_string(time));
    EXPECT_EQ(now(a), std::to_string(time));
    EXPECT_THROW(ask(time - 1), LogicalTimeAlreadyPassed);
    ask(time);
    EXPECT_HEARD(a, "grant " + std::to_string(time));
  }
}

TEST_P(Time, NothingIsEnabledOrModifiedDuringAnAdvance) {
  Federate& a = regulator("a", 1);
  Federate& b = follower("b");
  a->timeAdvanceRequest(a.at(1));
  b->timeAdvanceRequest(b.at(9));
  EXPECT_THROW(a->enableTimeConstrained(), InTimeAdvancingState);
  EXPECT_THROW(a->modifyLookahead(a.span(3)), InTimeAdvancingState);
  EXPECT_THROW(b->enableTimeRegulation(b.span(1)), InTimeAdvancingState);
}

TEST_P(Time, GaltIsTheLeastBoundOfTheOthersAndLitsAlsoCountsTheQueue) {
  Federate& c = follower("c");
  EXPECT_EQ(galt(c), "none");
  EXPECT_EQ(lits(c), "none");
  Federate& a = regulator("a", 3);
  EXPECT_EQ(galt(a), "none");
  Federate& b = regulator("b", 5);
  EXPECT_EQ((Names{galt(a), galt(b), galt(c), lits(c)}), (Names{"5", "3", "3", "3"}));
  a.send("Signal", {}, 4);
  a->timeAdvanceRequest(a.at(10));
  EXPECT_EQ((Names{galt(b), galt(c), lits(c)}), (Names{"13", "5", "4"}));
  a->disableTimeRegulation();
  b->resignFederationExecution(NO_ACTION);
  EXPECT_EQ((Names{galt(c), lits(c)}), (Names{"none", "4"}));
}

TEST_P(Time, AnAdvanceWaitsUntilGaltIsAboveItsTime) {
  Federate& a = regulator("a", 1);
  Federate& b = follower("b");
  a.send("Signal", {}, 6);
  a.send("Signal", {{"Text", "early"}}, 5);
  b->timeAdvanceRequest(b.at(5));
  advance(a, 4);
  EXPECT_THAT(b.heard(), ::testing::Not(::testing::Contains("grant 5")));
  a.send("Signal", {{"Text", "late"}}, 5);
  advance(a, 5);
  EXPECT_HEARD(b, "receive Signal Text=early at 5 tso", "receive Signal Text=late at 5 tso",
               "grant 5");
}

TEST_P(Time, AnAvailableAdvanceIsGrantedAtGaltAndMoreMayCome) {
  Federate& a = regulator("a", 5);
  Federate& b = follower("b");
  a.send("Signal", {{"Text", "1"}}, 5);
  b->timeAdvanceRequestAvailable(b.at(5));
  EXPECT_HEARD(b, "receive Signal Text=1 at 5 tso", "grant 5");
  a.send("Signal", {{"Text", "2"}}, 5);
  EXPECT_SILENCE(b);
  b->timeAdvanceRequestAvailable(b.at(5));
  EXPECT_HEARD(b, "receive Signal Text=2 at 5 tso", "grant 5");
  b->timeAdvanceRequestAvailable(b.at(6));
  EXPECT_SILENCE(b);
}

TEST_P(Time, NextMessageStopsAtTheEarliestEvenIfThatComesDuringTheWait) {
  Federate& a = regulator("a", 1);
  Federate& b = follower("b");
  a.send("Signal", {}, 8);
  b->nextMessageRequest(b.at(20));
  a.send("Signal", {}, 3);
  advance(a, 2);
  EXPECT_SILENCE(b);
  advance(a, 30);
  EXPECT_HEARD(b, "receive Signal at 3 tso", "grant 3");
  b->nextMessageRequest(b.at(7));
  EXPECT_HEARD(b, "grant 7");
  b->nextMessageRequest(b.at(20));
  EXPECT_HEARD(b, "receive Signal at 8 tso", "grant 8");
}

TEST_P(Time, NextMessageAvailableIsGrantedAtGalt) {
  Federate& a = regulator("a", 3);
  Federate& b = follower("b");
  a.send("Signal", {}, 4);
  b->nextMessageRequestAvailable(b.at(20));
  EXPECT_SILENCE(b);
  for (const char* word : {"1", "2"}) {
    a.send("Signal", {{"Text", word}}, 3);
    EXPECT_HEARD(b, std::string("receive Signal Text=") + word + " at 3 tso", "grant 3");
    b->nextMessageRequestAvailable(b.at(20));
  }
  EXPECT_SILENCE(b);
}

TEST_P(Time, AFlushGivesTheWholeQueueAndTheLeastOfThreeTimes) {
  Federate& a = regulator("a", 4);
  Federate& b = follower("b");
  b->flushQueueRequest(b.at(2));
  EXPECT_HEARD(b, "grant 2");
  a.send("Signal", {}, 50);
  a.send("Signal", {}, 9);
  b->flushQueueRequest(b.at(30));
  EXPECT_HEARD(b, "receive Signal at 9 tso", "receive Signal at 50 tso", "grant 4");
  a.send("Signal", {}, 7);
  advance(a, 20);
  b->flushQueueRequest(b.at(30));
  EXPECT_HEARD(b, "receive Signal at 7 tso", "grant 7");
}

TEST_P(Time, OneThatWaitsForAMessageCountsAsIfItMightWakeAtOnce) {
  Federate& a = both("a", 2);
  Federate& b = both("b", 3);
  b->nextMessageRequest(b.at(100));
  EXPECT_EQ(galt(a), "5");
  a.send("Signal", {}, 10);
  a->nextMessageRequest(a.at(100));
  EXPECT_HEARD(b, "receive Signal at 10 tso", "grant 10");
  EXPECT_SILENCE(a);
  b.send("Signal", {}, 13);
  b->nextMessageRequest(b.at(100));
  EXPECT_HEARD(a, "receive Signal at 13 tso", "grant 13");
  a->nextMessageRequest(a.at(100));
  EXPECT_HEARD(a, "grant 100");
  EXPECT_HEARD(b, "grant 100");
}

TEST_P(Time, TheSendBoundFollowsTheRequestAndFallsBackWithAnEarlyGrant) {
  Federate& a = regulator("a", 1);
  Federate& b = both("b", 2);
  EXPECT_THROW(b.send("Signal", {}, 1), InvalidLogicalTime);
  b.send("Signal", {}, 2);
  b->nextMessageRequest(b.at(10));
  EXPECT_THROW(b.send("Signal", {}, 11), InvalidLogicalTime);
  b.send("Signal", {}, 12);
  a.send("Signal", {}, 3);
  advance(a, 3);
  EXPECT_HEARD(b, "receive Signal at 3 tso", "grant 3");
  EXPECT_THROW(b.send("Signal", {}, 4), InvalidLogicalTime);
  EXPECT_TRUE(b.send("Signal", {}, 5).isValid());
}

TEST_P(Time, ZeroLookaheadRulesOutThePresentOnlyAfterAnAdvanceThatClosesIt) {
  Federate& a = regulator("a", 0);
  a.send("Signal", {}, 0);
  int time = 0;
  for (const auto& [request, closes] :
       {std::pair{&RTIambassador::timeAdvanceRequestAvailable, false},
        {&RTIambassador::nextMessageRequestAvailable, false},
        {&RTIambassador::flushQueueRequest, false},
        {&RTIambassador::nextMessageRequest, true},
        {&RTIambassador::timeAdvanceRequest, true}}) {
    (a.operator->()->*request)(a.at(++time));
    for (const bool granted : {false, true}) {
      if (granted) a.until("grant");
      if (closes) {
        EXPECT_THROW(a.send("Signal", {}, time), InvalidLogicalTime);
      } else {
        EXPECT_NO_THROW(a.send("Signal", {}, time));
      }
    }
  }
  a->timeAdvanceRequestAvailable(a.at(5));
  EXPECT_HEARD(a, "grant 5");
  EXPECT_THROW(a.send("Signal", {}, 5), InvalidLogicalTime);
}

TEST_P(Time, ZeroLookaheadsTalkAtOneTimeAndThenAdvanceTogether) {
  Federate& a = both("a", 0);
  Federate& b = both("b", 0);
  b->nextMessageRequestAvailable(b.at(5));
  a.send("Signal", {{"Text", "ping"}}, 0);
  a->nextMessageRequestAvailable(a.at(5));
  EXPECT_HEARD(b, "receive Signal Text=ping at 0 tso", "grant 0");
  b.send("Signal", {{"Text", "pong"}}, 0);
  b->timeAdvanceRequest(b.at(5));
  EXPECT_HEARD(a, "receive Signal Text=pong at 0 tso", "grant 0");
  EXPECT_SILENCE(b);
  a->timeAdvanceRequest(a.at(5));
  EXPECT_HEARD(a, "grant 5");
  EXPECT_HEARD(b, "grant 5");
}

TEST_P(Time, AFlushGoesJustAboveAStrictBound) {
  Federate& a = both("a", 0);
  Federate& b = both("b", 0);
  a->timeAdvanceRequest(a.at(5));
  EXPECT_EQ(galt(b), "5");
  // Were b granted 5 itself, it could still send what a has been promised not to get.
  b->flushQueueRequest(b.at(10));
  EXPECT_HEARD(a, "grant 5");
  EXPECT_HEARD(b, "grant " + above_5());
  EXPECT_THROW(b.send("Signal", {}, 5), InvalidLogicalTime);
}

TEST_P(Time, NoAdvanceButAFlushGivesWhatMayYetBeRetracted) {
  Federate& a = regulator("a", 0);
  Federate& b = follower("b");
  const double next = std::strtod(above_5().c_str(), nullptr);
  advance(a, 5);
  const auto handle = a.send("Signal", {}, next);
  b->timeAdvanceRequestAvailable(b.at(next));
  a->retract(handle);
  advance(a, 6);
  EXPECT_HEARD(b, "grant " + above_5());
}

TEST_P(Time, ARiseOfLookaheadIsImmediateAndACutComesWithTime) {
  Federate& a = regulator("a", 2);
  Federate& b = follower("b");
  EXPECT_THROW(a->modifyLookahead(a.span(-1)), InvalidLookahead);
  b->timeAdvanceRequest(b.at(9));
  a->modifyLookahead(a.span(10));
  EXPECT_HEARD(b, "grant 9");
  a->modifyLookahead(a.span(3));
  EXPECT_EQ((Names{lookahead(a), galt(b)}), (Names{"10", "10"}));
  advance(a, 4);
  EXPECT_EQ((Names{lookahead(a), galt(b)}), (Names{"6", "10"}));
  EXPECT_THROW(a.send("Signal", {}, 9), InvalidLogicalTime);
  advance(a, 8);
  EXPECT_EQ((Names{lookahead(a), galt(b)}), (Names{"3", "11"}));
}

TEST_P(Time, ALateRegulatorStartsWhereItCanHarmNobody) {
  Federate& b = follower("b");
  b->timeAdvanceRequestAvailable(b.at(5));
  Federate& a = join("a");
  a->enableTimeRegulation(a.span(2));
  EXPECT_HEARD(a, "regulating 3");
  EXPECT_EQ(now(a), "3");
  a->disableTimeRegulation();
  b.heard();
  advance(b, 5);
  a->enableTimeRegulation(a.span(0));
  EXPECT_HEARD(a, "regulating " + above_5());
  Federate& c = join("c");
  c->enableTimeRegulation(c.span(50));
  EXPECT_HEARD(c, "regulating 0");
}

TEST_P(Time, ALateRegulatorThatIsConstrainedDoesNotJumpPastItsGalt) {
  Federate& b = follower("b");
  Federate& a = follower("a");
  advance(a, 5);
  a.regulate(0);
  b->enableTimeRegulation(b.span(0));
  EXPECT_SILENCE(b);
  a.send("Signal", {}, 5);
  advance(a, 5);
  EXPECT_HEARD(b, "receive Signal at 5 tso", "regulating " + above_5());
}

TEST_P(Time, ALateConstraintWaitsForTheRegulators) {
  Federate& a = regulator("a", 1);
  Federate& b = signaller("b");
  advance(b, 10);
  b->enableTimeConstrained();
  a.send("Signal", {}, 4);
  advance(a, 8);
  EXPECT_HEARD(b, "receive Signal at 4 sent-tso");
  advance(a, 9);
  EXPECT_HEARD(b, "constrained 10");
}

TEST_P(Time, ARegulatorThatStopsResignsOrIsLostHoldsNobodyBack) {
  Federate& a = regulator("a", 1);
  Federate& b = regulator("b", 2);
  Federate& c = regulator("c", 3);
  Federate& d = follower("d");
  c.send("Signal", {}, 7);
  d->timeAdvanceRequest(d.at(9));
  a->disableTimeRegulation();
  b->resignFederationExecution(NO_ACTION);
  EXPECT_SILENCE(d);
  c.vanish();
  EXPECT_EQ(d.until("grant"), (Lines{"receive Signal at 7 tso", "grant 9"}));
}

TEST_P(Time, NeedsAMember) {
  const auto time = join("a").at(1);
  Federate& outsider = connect();
  EXPECT_THROW(outsider->timeAdvanceRequest(time), FederateNotExecutionMember);
  EXPECT_THROW(outsider->enableTimeConstrained(), FederateNotExecutionMember);
  EXPECT_THROW(outsider->queryGALT(*time.value), FederateNotExecutionMember);
  EXPECT_THROW(outsider->queryLogicalTime(*time.value), FederateNotExecutionMember);
}

TEST_F(Clocks, ADoubleComesBackExactly) {
  Federate& a = regulator("a", 0);
  Federate& b = follower("b");
  for (const double time : {1e300, 0.1 + 0.2, 0.3, 5e-324}) a.send("Signal", {}, time);
  a->disableTimeRegulation();
  for (const std::string time : {"5e-324", "0.3", "0.30000000000000004", "1e+300"}) {
    b->nextMessageRequest(*b->getTimeFactory()->makeFinal());
    EXPECT_HEARD(b, "receive Signal at " + time + " tso", "grant " + time);
  }
}

TEST_F(Clocks, ALookaheadTooSmallToAddStillRulesOutThePresent) {
  Federate& a = both("a", 1e-9);
  Federate& b = both("b", 1e-9);
  a->timeAdvanceRequest(a.at(1e17));
  advance(b, 1e17);
  EXPECT_THROW(b.send("Signal", {}, 1e17), InvalidLogicalTime);
  EXPECT_TRUE(b.send("Signal", {}, std::nextafter(1e17, 2e17)).isValid());
}

TEST_F(Clocks, AnIntegerKeepsAllItsDigitsAndTheLastTimeCanBeReached) {
  time_type = L"HLAinteger64Time";
  Federate& a = both("a", 1);
  Federate& b = both("b", 1);
  a->sendInteraction(a.interaction("Signal"), {}, bytes(), HLAinteger64Time((1LL << 62) + 1));
  const auto last = a->getTimeFactory()->makeFinal();
  a->timeAdvanceRequest(*last);
  b->timeAdvanceRequest(*last);
  EXPECT_HEARD(a, "grant 9223372036854775807");
  EXPECT_HEARD(b, "receive Signal at 4611686018427387905 tso", "grant 9223372036854775807");
}

TEST_F(Clocks, ATimeOfTheOtherTypeOrNoNumberIsRefused) {
  Federate& a = signaller("a");
  EXPECT_THROW(a->enableTimeRegulation(HLAinteger64Interval(1)), InvalidLookahead);
  EXPECT_THROW(a->timeAdvanceRequest(HLAinteger64Time(1)), InvalidLogicalTime);
  EXPECT_THROW(a->timeAdvanceRequest(HLAfloat64Time(NAN)), InvalidLogicalTime);
  EXPECT_THROW(a.send("Signal", {}, -1), InvalidLogicalTime);
}

}  // namespace
}  // namespace tactus::hla_test
