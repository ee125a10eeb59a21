// Each bug that the simulation has found, in its smallest form.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "protocols/coordinator/dispatcher.hpp"
#include "protocols/engine/engine.hpp"
#include "protocols/ledger/ledger.hpp"

namespace tactus::protocols {
namespace {

using testing::IsEmpty;

// The other process would have got a copy that was below its horizon, though meant for nobody
// there.
TEST(Regression, ASoonerPublicationWithinAGroupStaysInItsProcess) {
  Welcome welcome;
  welcome.federate = "hive";
  welcome.count = 2;
  welcome.lookahead = Ticks{5};
  Start start;
  start.kinds = {{"hive", "bee", 3}};
  start.inputs = {"news"};
  start.routes = {{"out", {{.receiver = {0, kEveryInstance}, .first_rank = 0, .ranks = 2}}}};
  const Placement bees{.entity_type = "bee", .processes = {0, 0, 1}, .groups = {7, 7, 8}};
  Engine engine(welcome, Directory(welcome, start, {bees}), nullptr);
  const Directory& directory = engine.directory();

  engine.begin_start_up(0);
  engine.send(directory.narrow(directory.subscribers("out"), "bee[1]"), {}, Ticks{1}, 0);
  engine.finish();

  const Request request = engine.request(protocols::Stance::waiting);
  EXPECT_EQ(request.outlook.next, (Tag{Ticks{1}, 0}));
  EXPECT_THAT(request.batches, IsEmpty());
}

// The error would have named no federate as part of the cycle.
TEST(Regression, SpinningAheadOfARunawayDoesNotHideIt) {
  Start start;
  start.max_microsteps = 10;
  start.kinds = {{"", "", 1}};
  const Directory directory({}, start, {});
  Output output(directory);
  const Tag runaway{Ticks{3}, 11};

  Effects effects;
  effects.ran = true;
  effects.fault = std::make_unique<Fault>(Fault{runaway, {}, "passed max_microsteps", true});
  output.commit(runaway, 0, effects);
  effects.ran = true;
  output.commit({Ticks{4}, 9}, 0, effects);

  EXPECT_EQ(output.take().last_spun, runaway.time);
}

// A program with a lookahead of 4 that promises no send before 13 unless it gets an event. It may
// cut the lookahead in its call at 2, get an event at 3, and answer that at 6.
class ACutOfTheLookahead : public testing::Test {
 protected:
  static constexpr Tag kArrival{Ticks{3}, 0};
  static constexpr Tag kAnswer{Ticks{6}, 0};
  static constexpr Kinds kKinds{.unconditional = true, .conditional = true};

  static Engine promising_engine() {
    Welcome welcome;
    welcome.federate = "a";
    Start start;
    start.kinds = {{"a", "", 1}, {"b", "", 1}};
    start.inputs = {"news"};
    return {welcome, Directory(welcome, start, {}), nullptr};
  }

  ACutOfTheLookahead() {
    engine_.begin_start_up(0);
    engine_.set_lookahead(Ticks{4});
    engine_.promise(Ticks{13}, true);
    engine_.wish({.wake = {Ticks{2}, 0}});
    engine_.finish();
  }

  Engine engine_ = promising_engine();
};

TEST_F(ACutOfTheLookahead, MayComeBeforeAnArrivalVoidsAPromise) {
  EXPECT_EQ(
      earliest_send(engine_.request(protocols::Stance::waiting).outlook, {}, kArrival, kKinds),
      kAnswer);
}

TEST_F(ACutOfTheLookahead, MayComeBeforeAPendingEventVoidsAPromise) {
  Item item;
  item.tag = kArrival;
  item.sender = {1, 0};
  Grant grant;
  grant.batches = {{1, kArrival, {item}, {}}};
  engine_.on_grant(grant);
  EXPECT_EQ(earliest_send(engine_.request(protocols::Stance::waiting).outlook, {}, kNever, kKinds),
            kAnswer);
}

// A resumed run would have failed in the name of one that had left events unread.
TEST(Regression, AResignationInAReplayMayLeaveEarlierEventsUnread) {
  Ledger ledger(std::vector<Terms>(1));
  ledger.replace(0, after_instant(Ticks{9}));
  Request request;
  request.outlook.next = {Ticks{4}, 0};
  request.committed.resigned = true;
  ledger.record_request(0, request);
  EXPECT_EQ(ledger.gvt(), kNever);
}

// The distance to it would overflow.
TEST(Regression, NoTimeInARequestIsNegative) {
  constexpr Tag kNegative{Ticks{-5}, 0};
  std::vector<Request> requests(12);
  requests[0].outlook.next = kNegative;
  requests[0].committed.resigned = true;
  requests[1].latest = kNegative;
  requests[2].uncommitted = kNegative;
  requests[3].withheld = kNegative;
  requests[4].outlook.lookahead = kNegative.time;
  requests[5].outlook.appointments = {{0, kNegative}};
  requests[6].needs_decided = kNegative.time;
  requests[7].committed.last_ran = kNegative.time;
  requests[8].committed.instants = {kNegative.time};
  requests[9].committed.changes.emplace_back().time = kNegative.time;
  requests[10].committed.fault.emplace().tag = kNegative;
  requests[11].latest.microstep = std::numeric_limits<std::int32_t>::max();
  for (const Request& request : requests)
    EXPECT_ANY_THROW(Ledger(std::vector<Terms>(1)).record_request(0, request));
  EXPECT_NO_THROW(Ledger(std::vector<Terms>(1)).record_request(0, {}));
}

// Its successor would have got it in the middle of catching up.
TEST(Regression, AGrantThatHasNotGoneOutIsLostWithItsProcess) {
  Ledger ledger(std::vector<Terms>(2));
  Dispatcher dispatcher(ledger);
  dispatcher.ask_to_save(0);
  dispatcher.ask_to_save(1);
  ledger.replace(0, kStartUp);
  dispatcher.forget(0);
  EXPECT_THAT(dispatcher.close(), testing::ElementsAre(testing::Field(&AddressedGrant::rank, 1)));
}

// A checkpoint of the instant before would have held what that start-up sent, which a resumed run
// then sent again.
TEST(Regression, ALateStartUpCountsAsLeaveToRunItsInstant) {
  std::vector<Terms> terms(1);
  terms[0].joins_at = Ticks{10};
  Ledger ledger(terms);
  ledger.admit(0);
  EXPECT_EQ(last_instant_below(ledger.highest_bound()), Ticks{10});
}

// The old process had run the other entity's call ahead, and committed it with the failure. The new
// one would have been accused of leaving it out.
TEST(Regression, AReplayGoesOnPastAnotherEntitysFailure) {
  Welcome welcome;
  welcome.federate = "hive";
  Start start;
  start.kinds = {{"hive", "bee", 2}};
  start.inputs = {"alarm"};
  start.journal = start.catches_up = true;
  const Placement bees{.entity_type = "bee", .processes = {0, 0}, .groups = {}};
  Engine engine(welcome, Directory(welcome, start, {bees}), nullptr);
  for (ActorIndex bee = 0; bee < 2; ++bee) {
    engine.begin_start_up(bee);
    engine.schedule(0, {}, Ticks{4 + bee}, 0);
    engine.finish();
  }
  Recap recap;
  recap.horizon = after_instant(Ticks{5});
  engine.on_recap(recap, nullptr);
  while (engine.ready()) {
    engine.begin();
    if (engine.actor() == 0) engine.fail("stung");
    engine.finish();
  }
  EXPECT_EQ(engine.request(protocols::Stance::waiting).committed.through, (Tag{Ticks{5}, 0}));
}

}  // namespace
}  // namespace tactus::protocols
