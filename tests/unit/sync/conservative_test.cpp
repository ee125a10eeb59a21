// What sets the conservative protocols apart, in counts of grants and messages.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "tests/unit/sync/lockstep.hpp"

namespace tactus::protocols {
namespace {

using testing::Each;
using testing::ElementsAre;

// Two members with a lookahead of 10 in the file send to each other, and to a third with no work.
// Their promise doubles that, so a protocol that reads it needs 5 grants for 100 ticks, and not 10.
void expect_read_only_by(const std::set<std::string>& readers,
                         const std::function<void(const Call&)>& promise) {
  Plan plan{{{10, {1, 2}}, {10, {0, 2}}, {10, {}, [](std::int64_t) { return false; }}}};
  plan.members[0].behave = plan.members[1].behave = promise;
  for (const char* sync : {"piggyback", "lookahead", "yawns", "bounded-lag", "conditional-events",
                           "tne", "appointments"}) {
    const Counts counts = run(sync, plan);
    EXPECT_TRUE(counts.ended) << sync;
    EXPECT_EQ(counts.grants[0], readers.contains(sync) ? 5 : 10) << sync;
  }
}

TEST(KindsOfLookahead, TheFilesAloneGivesAllTheSameWindow) {
  expect_read_only_by({}, [](const Call&) {});
}

TEST(KindsOfLookahead, ALookaheadRaisedDuringTheRun) {
  expect_read_only_by({"lookahead", "yawns", "bounded-lag", "appointments"},
                      [](const Call& call) { call.engine.set_lookahead(Ticks{20}); });
}

TEST(KindsOfLookahead, AnUnconditionalPromise) {
  expect_read_only_by({"lookahead", "yawns", "bounded-lag", "appointments"},
                      [](const Call& call) { call.engine.promise(Ticks{call.next + 20}, false); });
}

TEST(KindsOfLookahead, AConditionalPromise) {
  expect_read_only_by({"lookahead", "yawns", "conditional-events"},
                      [](const Call& call) { call.engine.promise(Ticks{call.next + 20}, true); });
}

TEST(KindsOfLookahead, AnAppointmentThatIsLaterThanThoseWithOthers) {
  expect_read_only_by({"appointments"}, [](const Call& call) {
    call.engine.appoint(call.successors[0], Ticks{call.next + 20});
    call.engine.appoint(call.successors[1], Ticks{call.next + 10});
  });
}

TEST(Barrier, OnlyProtocolsWithOneWaitForAnUnrelatedMember) {
  Plan plan = ring(2, 1);
  plan.members.emplace_back().stalled = true;
  for (const char* sync : {"sequential", "stepped", "piggyback", "superstep", "yawns",
                           "bounded-lag", "conditional-events", "event-horizon"}) {
    EXPECT_THAT(run(sync, plan).calls, ElementsAre(0, 0, 0)) << sync;
  }
  for (const char* sync : {"lookahead", "tne", "appointments", "null-messages"}) {
    EXPECT_THAT(run(sync, plan).calls, ElementsAre(100, 100, 0)) << sync;
  }
}

TEST(Window, IsOneForAllOrOneForEach) {
  const Plan two_pairs{{{1, {1}}, {1, {0}}, {2, {3}}, {2, {2}}}};
  for (const char* sync : {"yawns", "conditional-events"}) {
    EXPECT_THAT(run(sync, two_pairs).grants, Each(100)) << sync;
  }
  for (const char* sync : {"lookahead", "tne", "appointments"}) {
    EXPECT_THAT(run(sync, two_pairs).grants, ElementsAre(100, 100, 50, 50)) << sync;
  }
  // The default lag is 16. After 15 rounds of 2 ticks, it holds the second pair to the first's
  // pace.
  EXPECT_THAT(run("bounded-lag", two_pairs).grants, ElementsAre(100, 100, 15 + 70, 15 + 70));
}

// The two then take turns, and each is a step behind the other and goes a step ahead of it.
TEST(SharedCores, BriefPermitsMergeWhileEveryCoreIsInUse) {
  Plan plan = ring(2, 1);
  plan.shared_cores = 1;
  const Counts counts = run("lookahead", plan);
  EXPECT_THAT(counts.calls, Each(100));
  EXPECT_THAT(counts.grants, testing::UnorderedElementsAre(51, 50));

  plan.shared_cores = 3;
  EXPECT_THAT(run("lookahead", plan).grants, Each(100));
}

// Two at a time are let go for one core, so the slack of 32 ticks comes to lie in two permits. That
// is a grant for 16 calls, once it has gathered.
TEST(SharedCores, AmongManyTheLongestPermitsGoFirst) {
  Plan plan = ring(32, 1);
  plan.ticks = 1600;
  plan.shared_cores = 1;
  const Counts counts = run("lookahead", plan);
  EXPECT_THAT(counts.calls, Each(1600));
  EXPECT_THAT(counts.grants, Each(testing::Le(1600 / 16 + 32)));
}

// The receivers reach the end first, with long horizons that they may not use.
TEST(SharedCores, ThoseThatTheEndHoldsTakeNoPlaceInLine) {
  Plan plan{{{10, {1, 2, 3, 4}}, {10, {}}, {10, {}}, {10, {}}, {10, {}}, {1, {6}}, {1, {5}}}};
  for (const std::size_t cores : {1, 2}) {
    plan.shared_cores = cores;
    for (const char* sync : {"lookahead", "tne", "appointments", "bounded-lag"}) {
      EXPECT_THAT(run(sync, plan).calls, Each(100)) << sync;
    }
  }
}

TEST(SharedCores, AllReachTheEndOnAnyLinks) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 250; ++trial) {
    const bool is_complete = trial >= 200;
    Plan plan{std::vector<Member>(3 + random() % 14)};
    plan.shared_cores = 1 + random() % 3;
    for (Rank rank = 0; rank < plan.members.size(); ++rank) {
      plan.members[rank].lookahead = 1 << (is_complete ? trial % 5 : random() % 5);
      for (Rank to = 0; to < plan.members.size(); ++to) {
        if (to != rank && (is_complete || random() % 8 == 0))
          plan.members[rank].successors.push_back(to);
      }
    }
    for (const char* sync : {"lookahead", "tne", "appointments", "bounded-lag"}) {
      ASSERT_THAT(run(sync, plan).calls, Each(100)) << sync << ", trial " << trial;
    }
  }
}

Plan all_to_all(Rank size) {
  Plan plan{std::vector<Member>(size)};
  for (Rank rank = 0; rank < size; ++rank) {
    plan.members[rank].lookahead = 10;
    for (Rank to = 0; to < size; ++to) {
      if (to != rank) plan.members[rank].successors.push_back(to);
    }
  }
  return plan;
}

TEST(SharedCores, WithLinksFromAllToAllTheyGoInRoundsOfOneLookahead) {
  Plan plan = all_to_all(8);
  for (const std::size_t cores : {1, 2}) {
    plan.shared_cores = cores;
    for (const char* sync : {"lookahead", "tne", "appointments"}) {
      const Counts counts = run(sync, plan);
      EXPECT_THAT(counts.calls, Each(100)) << sync;
      EXPECT_EQ(counts.counters.at("rounds"), 10) << sync;
    }
  }
}

TEST(SharedCores, AllGoAtABarrier) {
  Plan plan = ring(8, 1);
  plan.shared_cores = 1;
  EXPECT_THAT(run("bounded-lag", plan).grants, Each(100));
}

TEST(SharedCores, NobodyWaitsForASenderWhoseCallsAreLong) {
  Plan plan = ring(2, 1);
  plan.shared_cores = 1;
  plan.on_its_way = [busy = 0.0](Request& request) mutable { request.effort.busy = ++busy; };
  EXPECT_THAT(run("lookahead", plan).grants, Each(100));
}

// The second has no work below 10, so the first begins with the slack of the whole cycle. Their 190
// calls take as long as 100 if they run side by side.
Plan staggered_pair() {
  Plan plan = ring(2, 10);
  plan.members[1].has_work = [](std::int64_t time) { return time >= 10; };
  return plan;
}

TEST(SharedCores, TwoThatWouldTakeTurnsGetHalfOfTheSlackEach) {
  Plan plan = staggered_pair();
  plan.shared_cores = 2;
  EXPECT_THAT(run("lookahead", plan).grants, ElementsAre(5, 5)) << "brief calls are not worth it";

  plan.on_its_way = [busy = 0.0](Request& request) mutable { request.effort.busy = ++busy; };
  EXPECT_EQ(run("lookahead", plan).calls_in_series, 100);

  plan.shared_cores = 1;
  EXPECT_THAT(run("lookahead", plan).grants, ElementsAre(5, 5)) << "there is no core beside it";
}

// The ceilings of the first are at 20, 60 and the end, and those of the second 10 later. So the
// first runs alone for 10 ticks below each.
TEST(SharedCores, NullMessagesShareTheSlackToo) {
  const Counts counts = run("null-messages", staggered_pair());
  EXPECT_THAT(counts.calls, ElementsAre(100, 90));
  EXPECT_EQ(counts.calls_in_series, 90 + 3 * 10);
}

TEST(Sequential, UsesNoLookahead) {
  Plan plan = ring(2, 10);
  plan.members[0].has_work = [](std::int64_t time) { return time % 2 == 0; };
  plan.members[1].has_work = [](std::int64_t time) { return time % 2 == 1; };
  EXPECT_EQ(run("sequential", plan).counters.at("rounds"), 100);
  EXPECT_EQ(run("yawns", plan).counters.at("rounds"), 10);
}

TEST(ConditionalEvents, DeliversItsBoundToAllWhereYawnsWakesThoseWithWork) {
  Plan plan = ring(2, 10);
  plan.members[1].has_work = [](std::int64_t) { return false; };
  EXPECT_THAT(run("conditional-events", plan).grants, ElementsAre(10, 10));
  EXPECT_THAT(run("yawns", plan).grants, ElementsAre(10, 0));
}

TEST(BoundedLag, NobodyRunsFurtherThanTheLagAboveTheFloor) {
  Plan plan = ring(2, 10);
  plan.settings.lag = Ticks{4};
  EXPECT_THAT(run("bounded-lag", plan).grants, Each(25));
  EXPECT_THAT(run("lookahead", plan).grants, Each(10));
}

// With no lookahead, each sends once in ten ticks: the second just after the first's event is due.
TEST(EventHorizon, RunsAheadAndRollsBackWithNoAntiMessage) {
  Plan plan = ring(2, 0);
  for (const int rank : {0, 1}) {
    plan.members[rank].behave = [=](const Call& call) {
      if (call.now % 10 == 1 + 2 * rank) call.engine.send(call.successors, {}, Ticks{1}, 0);
    };
  }
  const Counts counts = run("event-horizon", plan);
  EXPECT_EQ(counts.delivered, 20);
  EXPECT_EQ(counts.events_through_rti, 20);
  EXPECT_EQ(counts.anti_messages, 0);
  EXPECT_GT(counts.rolled_back, 0);
  // At most a round each to run up to a send, to commit it, and to deliver it.
  EXPECT_LE(counts.counters.at("rounds"), 3 * 20);

  EXPECT_EQ(run("yawns", plan).counters.at("rounds"), 100);
  EXPECT_GT(run("timewarp", plan).anti_messages, 0);
}

// The RTI only lifts the ceiling, and each time by twice as much.
TEST(NullMessages, TakeThePlaceOfGrants) {
  Plan plan = ring(2, 10);
  plan.ticks = 10'000;
  const Counts counts = run("null-messages", plan);
  EXPECT_TRUE(counts.ended);
  EXPECT_NEAR(counts.null_messages, 2 * 1000, 40);
  EXPECT_THAT(counts.grants, Each(testing::Lt(20)));

  const Counts granted = run("lookahead", plan);
  EXPECT_EQ(granted.null_messages, 0);
  EXPECT_THAT(granted.grants, Each(1000));
}

TEST(NullMessages, NoEventPassesThroughTheRti) {
  Plan plan = ring(2, 10);
  plan.members[0].behave = plan.members[1].behave = [](const Call& call) {
    if (!is_start_up(call.engine.tag())) call.engine.send(call.successors, {}, std::nullopt, 0);
  };
  const Counts counts = run("null-messages", plan);
  EXPECT_EQ(counts.delivered, 2 * 90);
  EXPECT_EQ(counts.events_through_rti, 0);
  EXPECT_EQ(run("lookahead", plan).events_through_rti, 2 * 100);
}

TEST(NullMessages, DoNotCreepOverAGap) {
  Plan plan = ring(2, 1);
  plan.ticks = 10'000;
  plan.members[0].has_work =
      plan.members[1].has_work = [](std::int64_t time) { return time % 9'999 == 0; };
  const Counts counts = run("null-messages", plan);
  EXPECT_THAT(counts.calls, Each(2));
  EXPECT_LT(counts.null_messages, 100);
}

}  // namespace
}  // namespace tactus::protocols
