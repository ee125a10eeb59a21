// What sets the time-stepped protocols apart, in counts of messages over 100 ticks.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/unit/sync/lockstep.hpp"

namespace tactus::protocols {
namespace {

using testing::Each;
using testing::ElementsAre;

// Four members, each with work in one step of every `period`. The last step has some.
Plan with_work_every(int period) {
  Plan plan = ring(4, 1);
  for (int rank = 0; rank < 4; ++rank) {
    plan.members[rank].has_work = [=](std::int64_t time) {
      return (time + rank + 1) % period == 0;
    };
  }
  return plan;
}

TEST(Stepped, CostsTwoMessagesAFederateAndStepAtAnyCoverage) {
  for (const int period : {1, 4, 20}) {
    const Counts counts = run("stepped", with_work_every(period));
    EXPECT_TRUE(counts.ended);
    EXPECT_EQ(counts.control_messages, 2 * 4 * 100) << period;
  }
}

TEST(Stepped, AStepLongerThanTheLookaheadTakesSeveralRounds) {
  Plan plan = ring(4, 2);
  plan.settings.step = Ticks{10};
  EXPECT_THAT(run("stepped", plan).grants, Each(50));
}

TEST(Stepped, TheStepDefaultsToTheLeastLookahead) {
  Plan plan = ring(4, 10);
  plan.members[2].lookahead = 4;
  EXPECT_THAT(run("stepped", plan).grants, Each(25));
}

TEST(Piggyback, CostsWhatSteppedDoesTimesTheCoverage) {
  for (const int period : {1, 4, 20}) {
    const Counts counts = run("piggyback", with_work_every(period));
    EXPECT_TRUE(counts.ended);
    EXPECT_EQ(counts.control_messages, 2 * 4 * 100 / period) << period;
  }
}

TEST(Piggyback, RunsSeveralStepsInOneGrantIfTheLookaheadAllows) {
  Plan plan = ring(4, 5);
  plan.settings.step = Ticks{1};
  EXPECT_THAT(run("stepped", plan).grants, Each(100));
  EXPECT_THAT(run("piggyback", plan).grants, Each(20));
  // Only whole steps: two of 2 fit in 5.
  plan.settings.step = Ticks{2};
  EXPECT_THAT(run("piggyback", plan).grants, Each(25));
}

TEST(Superstep, WakesAnIdleFederateOnlyAtTheBoundaries) {
  Plan plan = ring(3, 1);
  plan.members[1].has_work = plan.members[2].has_work = [](std::int64_t) { return false; };
  plan.settings.superstep_cap = 10;
  EXPECT_THAT(run("stepped", plan).grants, ElementsAre(100, 100, 100));
  EXPECT_THAT(run("superstep", plan).grants, ElementsAre(100, 10, 10));
  EXPECT_THAT(run("piggyback", plan).grants, ElementsAre(100, 0, 0));
}

// The first super-step has 10 steps. A step then costs a federate one event and two messages.
TEST(Superstep, ItsLengthIsThrottledByEventsAndCapped) {
  const auto supersteps = [](std::uint32_t events, std::uint32_t cap) {
    Plan plan = ring(4, 1);
    plan.settings.superstep_events = events;
    plan.settings.superstep_cap = cap;
    return run("superstep", plan).counters.at("supersteps");
  };
  EXPECT_EQ(supersteps(15, 1000), 1 + 90 / 5);
  EXPECT_EQ(supersteps(90, 1000), 1 + 90 / 30);
  EXPECT_EQ(supersteps(90, 15), 1 + 90 / 15);
  EXPECT_EQ(supersteps(90, 4), 100 / 4);
}

// Each switch comes one super-step after the change of phase: at 10, 40 and 70.
TEST(Superstep, SwitchesEachWayWithTheDensity) {
  Plan plan = ring(2, 1);
  plan.members[1].has_work = [](std::int64_t time) { return time < 30 || time >= 60; };
  plan.settings.superstep_cap = 10;
  const Counts counts = run("superstep", plan);
  EXPECT_EQ(counts.counters.at("switches_to_stepped"), 2);
  EXPECT_EQ(counts.counters.at("switches_to_piggyback"), 1);
  // Its 70 steps with work, the 10 that were stepped in vain, and 2 boundaries.
  EXPECT_THAT(counts.grants, ElementsAre(100, 70 + 10 + 2));
}

// Stepping had been chosen for the next super-step, and went through every step on the way there.
TEST(Superstep, AGapAfterADensePhaseCostsNoRound) {
  Plan plan = ring(2, 1);
  plan.members[0].has_work =
      plan.members[1].has_work = [](std::int64_t time) { return time < 10 || time >= 90; };
  plan.settings.superstep_cap = 10;
  EXPECT_THAT(run("superstep", plan).grants, Each(20));
}

}  // namespace
}  // namespace tactus::protocols
