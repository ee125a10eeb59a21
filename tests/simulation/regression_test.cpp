// Each bug that the simulation has found, in its smallest form.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "protocols/engine/engine.hpp"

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

  const Request request = engine.request(true);
  EXPECT_EQ(request.outlook.next, (Tag{Ticks{1}, 0}));
  EXPECT_THAT(request.batches, IsEmpty());
}

// The error would have named no federate as part of the cycle.
TEST(Regression, SpinningAheadOfARunawayDoesNotHideIt) {
  Start start;
  start.max_microsteps = 10;
  Output output(start);
  const Tag runaway{Ticks{3}, 11};

  Effects effects;
  effects.ran = true;
  effects.fault = std::make_unique<Fault>(Fault{runaway, {}, "passed max_microsteps", true});
  output.commit(runaway, effects);
  effects.ran = true;
  output.commit({Ticks{4}, 9}, effects);

  EXPECT_EQ(output.take().last_spun, runaway.time);
}

}  // namespace
}  // namespace tactus::protocols
