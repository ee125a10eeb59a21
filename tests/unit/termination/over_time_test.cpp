#include <cmath>

#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr std::int64_t kSecond = 1'000'000'000;

// Unknown until 1 s, 4 until 2 s, unknown until 5 s, 1 until 8 s, and then 9.
Outcome after_the_tank_story(std::string_view text) {
  return Watcher::measure(text)
      .at(0)
      .at(1, {{"tank.x", 4.0}})
      .at(2, {{"tank.x", {}}})
      .at(5, {{"tank.x", 100.0}, {"tank.x", 1.0}})
      .at(8, {{"tank.x", 9.0}})
      .value();
}

TEST(OverTime, SkipsUnknownSpansAndSeesTheLastValueOfAnInstant) {
  EXPECT_THAT(after_the_tank_story("integral(tank.x)"), Is(7));
  EXPECT_THAT(after_the_tank_story("time_avg(tank.x)"), Is(1.75));
  EXPECT_THAT(after_the_tank_story("time_avg(tank.x > 2)"), Is(0.25));
  EXPECT_THAT(after_the_tank_story("time_min(tank.x)"), Is(1));
  EXPECT_THAT(after_the_tank_story("time_max(tank.x)"), Is(9));
  EXPECT_THAT(after_the_tank_story("ago(tank.x, 6.5)"), Is(4));
  EXPECT_THAT(after_the_tank_story("integral(ago(tank.x, 2))"), Is(5));
  EXPECT_EQ(after_the_tank_story("ago(tank.x, 6)"), kNull);
  EXPECT_EQ(after_the_tank_story("integral(tank.never)"), kNull);
}

TEST(OverTime, ASpanOfNoLength) {
  EXPECT_THAT(value_of("time_avg(a.x)", {{"a.x", 3.0}}), Is(3));
  EXPECT_THAT(value_of("integral(a.x)", {{"a.x", HUGE_VAL}}), Is(0));
  EXPECT_THAT(value_of("ago(a.x, 0)", {{"a.x", 3.0}}), Is(3));
}

TEST(OverTime, ManyShortSpansLoseNothing) {
  auto energy = Watcher::measure("integral(a.x)");
  for (std::int64_t step = 0; step <= 100'000; ++step) {
    energy.at(Ticks{step * kSecond / 10}, {{"a.x", step % 2 == 0 ? 0.1 : 0.0}});
  }
  EXPECT_THAT(energy.value(), Is(500));
  EXPECT_THAT(Watcher::measure("time_avg(a.x)").at(0, {{"a.x", 0.1}}).at(0.7).value(), Is(0.1));
  EXPECT_THAT(Watcher::measure("integral(1e305)").at(0).at(2).value(), Is(2e305));
  EXPECT_THAT(Watcher::measure("integral(2)", Resolution(Decimal::parse("1 min"))).at(180).value(),
              Is(360));
}

TEST(OverTime, StandsInsideAndOutsideAggregates) {
  const auto story = [](std::string_view text) {
    return Watcher::measure(text)
        .at(0, {{"server.busy", 1.0, 0}})
        .at(2, {{"server.busy", 1.0, 1}})
        .at(3, {{"server.busy", 0.0, 0}})
        .at(4)
        .value();
  };
  EXPECT_THAT(story("time_avg(sum(server.busy))"), Is(1.25));
  EXPECT_THAT(story("mean(time_avg(server.busy))"), Is(0.875));
  EXPECT_THAT(story("count(server.busy == ago(server.busy, 2))"), Is(1));
}

TEST(OverTime, FollowsEachElementOfAVector) {
  const auto story = [](std::string_view text) {
    return Watcher::measure(text)
        .at(0, {{"f.v", Numbers{1, 8}}})
        .at(1, {{"f.v", Numbers{3, 0, 5}}})
        .at(2)
        .value();
  };
  EXPECT_THAT(story("time_avg(f.v)"), Is(Numbers{2, 4, 5}));
  EXPECT_THAT(story("time_min(f.v)"), Is(Numbers{1, 0, 5}));
  EXPECT_THAT(story("ago(f.v, 2)"), Is(Numbers{1, 8}));
  EXPECT_THAT(story("ago(integral(f.v), 1.5)"), Is(Numbers{0.5, 4}));
}

TEST(Ago, FindsAStallThoughNothingRuns) {
  auto stall = Watcher::condition("tank.x == ago(tank.x, 10 s)");
  stall.at(0, {{"tank.x", 1.0}}).at(4, {{"tank.x", 2.0}});
  stall.at(5, {{"tank.x", 3.0}, {"tank.x", 2.0}});
  EXPECT_EQ(stall.evaluator.next_due(), Ticks{10 * kSecond});
  EXPECT_FALSE(stall.at(10).holds());
  EXPECT_THAT(stall.visit_all_due(), ElementsAre(14 * kSecond));
  EXPECT_TRUE(stall.holds());
}

TEST(Ago, IsUnknownUntilItsDelayHasPassed) {
  for (const char* text : {"ago(0, 2)", "ago(now, 2)", "ago(count(server.x > now), 2)"}) {
    auto watch = Watcher::measure(text);
    EXPECT_EQ(watch.at(0).at(1).value(), kNull) << text;
    EXPECT_THAT(watch.visit_all_due(), ElementsAre(2 * kSecond)) << text;
    EXPECT_THAT(watch.value(), Is(0)) << text;
  }
  EXPECT_THAT(Watcher::measure("ago(1, 1e30)").at(0).visit_all_due(), IsEmpty());
}

TEST(Ago, OfAnAverageIsExactAndComesToRest) {
  auto earlier = Watcher::measure("ago(time_avg(a.x), 10)");
  earlier.at(0, {{"a.x", 1.0}}).at(1, {{"a.x", 0.0}});
  EXPECT_THAT(earlier.visit_all_due(), ElementsAre(10 * kSecond, 11 * kSecond));
  EXPECT_THAT(earlier.at(14).value(), Is(0.25));
}

// The due ticks, each with the condition's answer there, after its answer at 0.
std::string turns(std::string_view text, Resolution resolution = {}) {
  auto watch = Watcher::condition(text, resolution);
  EXPECT_FALSE(watch.evaluator.needs_every_instant()) << text;
  std::string story = watch.at(0).holds() ? "true" : "false";
  while (watch.evaluator.next_due() != kEndOfTime) {
    const Ticks due = watch.evaluator.next_due();
    story += (watch.at(due).holds() ? ", true at " : ", false at ") + std::to_string(count(due));
  }
  return story;
}

TEST(Now, IsComparedInExactTicks) {
  EXPECT_EQ(turns("now >= 0.3"), "false, true at 300000000");
  EXPECT_EQ(turns("now > 0.3"), "false, true at 300000001");
  EXPECT_EQ(turns("0.3 >= now"), "true, false at 300000001");
  EXPECT_EQ(turns("now < 100ms"), "true, false at 100000000");
  EXPECT_EQ(turns("now == 0.1 + 0.2"), "false, true at 300000000, false at 300000001");
  EXPECT_EQ(turns("now != 0"), "false, true at 1");
  EXPECT_EQ(turns(R"(now >= "9000000000.000000001")"), "false, true at 9000000000000000001");
  EXPECT_EQ(turns("now >= 2.4", Resolution(Decimal{1, 0})), "false, true at 2");
}

TEST(Now, MayBeShiftedAndScaled) {
  EXPECT_EQ(turns("now - 0.1 >= 0.2"), "false, true at 300000000");
  EXPECT_EQ(turns("1 - now < 0.25"), "false, true at 750000001");
  EXPECT_EQ(turns("(now - 5) / 1 min >= 2"), "false, true at 125000000000");
  EXPECT_EQ(turns("-2 * now <= -1"), "false, true at 500000000");
  EXPECT_EQ(turns("now + 0.1 + 0.2 > 0.3"), "false, true at 1");
}

TEST(Now, AConstantOutsideTimeIsAlwaysOrNeverReached) {
  for (const char* text : {"now >= -1", "now > -1e-12", "now < 1e30", "now > -1/0", "now != -1"}) {
    EXPECT_EQ(turns(text), "true") << text;
  }
  for (const char* text : {"now >= 1e30", "now >= 1/0", "now == -1", "now - 9e9 >= 9e9"}) {
    EXPECT_EQ(turns(text), "false") << text;
  }
}

TEST(Now, OnlyWhatMovesWithTimeNeedsEveryInstant) {
  for (const char* text : {"now >= a.x", "now % 2 == 1", "1 / now < 2", "time_avg(a.x) > 1"}) {
    EXPECT_TRUE(Watcher::condition(text).evaluator.needs_every_instant()) << text;
    EXPECT_FALSE(Watcher::measure(text).evaluator.needs_every_instant()) << text;
  }
  EXPECT_FALSE(Watcher::condition("time_max(a.x) > ago(a.x, 1)").evaluator.needs_every_instant());
  EXPECT_FALSE(Watcher::measure("time_avg(now > 5)").evaluator.needs_every_instant());
  EXPECT_TRUE(Watcher::measure("time_max(time_avg(a.x))").evaluator.needs_every_instant());
}

}  // namespace
}  // namespace tactus::protocols
