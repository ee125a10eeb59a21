#include <cmath>

#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<Setting> servers(double first, double second, double third) {
  return {{"server.x", first, 0}, {"server.x", second, 1}, {"server.x", third, 2}};
}

std::string mistake_of(std::string_view text) {
  return mistake_in([&] { Watcher::condition(text); });
}

TEST(Unknown, SpreadsUnlessLogicDecidesWithoutIt) {
  for (const char* text : {"a.x", "a.x * 0", "a.x ^ 0", "-a.x", "abs(a.x)", "a.x == a.x", "not a.x",
                           "true and a.x", "a.x or false", "max(a.x, 1)", "ghost.x"}) {
    EXPECT_EQ(value_of(text), kNull) << text;
  }
  EXPECT_THAT(value_of("a.x or true"), Is(true));
  EXPECT_THAT(value_of("false and a.x"), Is(false));
  EXPECT_FALSE(Watcher::condition("not a.x").at(0).holds());
}

TEST(Unknown, AggregatesOfNothing) {
  for (const std::string kind : {"server", "ghost", "tank"}) {
    EXPECT_THAT(value_of("sum(" + kind + ".x)"), Is(0));
    EXPECT_THAT(value_of("count(" + kind + ".x)"), Is(0));
    EXPECT_THAT(value_of("any(" + kind + ".x)"), Is(false));
    for (const char* call : {"all(", "mean(", "min(", "max("}) {
      EXPECT_EQ(value_of(call + kind + ".x)"), kNull) << call << kind;
    }
  }
}

TEST(Unknown, AggregatesSkipIt) {
  const std::vector<Setting> two{{"server.x", 2.0, 0}, {"server.x", 4.0, 2}};
  EXPECT_THAT(value_of("mean(server.x)", two), Is(3));
  EXPECT_THAT(value_of("all(server.x > 1)", two), Is(true));
  EXPECT_THAT(Watcher::measure("min(server.x)").at(0, two).at(1, {{"server.x", {}}}).value(),
              Is(4));
}

TEST(Truth, NumbersAndTruthValuesStandInForEachOther) {
  auto tank = Watcher::condition("tank.full");
  EXPECT_FALSE(tank.at(0, {{"tank.full", 0.0}}).holds());
  EXPECT_TRUE(tank.at(1, {{"tank.full", 1.0}}).holds());
  EXPECT_THAT(tank.value(), Is(true));
  EXPECT_THAT(value_of("(a.x > 1) + true", {{"a.x", 5.0}}), Is(2));
  EXPECT_THAT(value_of("all(server.x)", servers(1, -2, 0.5)), Is(true));
}

TEST(Truth, ArithmeticIsNoCondition) {
  for (const char* text : {"a.x + 1", "sum(server.x)", "now", "3", "ago(-a.x, 1)"}) {
    EXPECT_THAT(mistake_of(text), HasSubstr("a condition must be true or false")) << text;
  }
  for (const char* text : {"a.x[0]", "ago(a.x, 1)", "time_max(a.x > 1)", "true"}) {
    EXPECT_EQ(mistake_of(text), "no mistake") << text;
  }
}

TEST(Instances, AggregatesTakeAnyExpression) {
  const auto served = servers(1, 2, 9);
  EXPECT_THAT(value_of("count(server.x > mean(server.x))", served), Is(1));
  EXPECT_THAT(value_of("sum(server.x * server.id)", served), Is(20));
  EXPECT_THAT(value_of("sum(server.x - server[1].x) + server[2].id", served), Is(8));
  EXPECT_THAT(value_of("sum(min(server.x, 3, 5))", served), Is(6));
  EXPECT_THAT(value_of("sum(torus.cell.id + max(house.id) + tank.id)"), Is(6));
  EXPECT_THAT(value_of("count(ghost.id >= 0 or true)"), Is(0));
}

TEST(Instances, ASharedValueReachesEveryInstance) {
  auto late = Watcher::measure("count(server.x + tank.grace < now)");
  EXPECT_THAT(late.at(0, servers(1, 2, 9)).value(), Is(0));
  EXPECT_THAT(late.at(5, {{"tank.grace", 3.0}}).value(), Is(1));
  EXPECT_THAT(late.at(6).value(), Is(2));
}

TEST(Instances, MistakesAreFoundWhenTheKindsAreKnown) {
  EXPECT_THAT(mistake_of("1 < server.x"),
              AllOf(StartsWith(R"(5: "server" has 3 instances)"), HasSubstr("sum(server.x)")));
  EXPECT_THAT(mistake_of("time_avg(server.x) > 1"), HasSubstr("has 3 instances"));
  EXPECT_THAT(mistake_of("any(server.x > house.y)"),
              StartsWith(R"(16: one aggregate cannot run over both "server" and "house")"));
  EXPECT_EQ(mistake_of("server[3].x"), "1: there is no server[3]: choose from 0 to 2");
}

TEST(Instances, ARefusedExpressionLeavesNoTrace) {
  auto watch = Watcher::measure("a.x");
  EXPECT_THROW(
      watch.evaluator.add_measure(Expression::parse("ago(a.x, 1) + server.x"), watch.binder()),
      ExpressionError);
  EXPECT_EQ(watch.evaluator.add_measure(Expression::parse("1"), watch.binder()), 1);
  EXPECT_EQ(watch.at(0, {{"a.x", 1.0}}).evaluator.next_due(), kEndOfTime);
}

TEST(Instances, SumsAreRoundedOnce) {
  auto total = Watcher::measure("sum(server.x)");
  EXPECT_THAT(total.at(0, servers(1e16, 1, -1e16)).value(), Is(1));
  EXPECT_THAT(total.at(1, {{"server.x", NAN}}).value(), IsNotANumber());
  EXPECT_THAT(total.at(2, servers(0.1, 0.2, 0.3)).value(), Is(0.6));
}

TEST(Instances, ExtremesDoNotDependOnOrder) {
  for (const auto& zeros : {servers(0.0, -0.0, 0.0), servers(-0.0, 0.0, -0.0)}) {
    EXPECT_THAT(value_of("1 / min(server.x)", zeros), Is(-HUGE_VAL));
    EXPECT_THAT(value_of("1 / max(server[0].x, server[1].x)", zeros), Is(HUGE_VAL));
  }
  for (const auto& values : {servers(NAN, 1, 2), servers(1, 2, NAN)}) {
    EXPECT_THAT(value_of("min(server.x)", values), IsNotANumber());
    EXPECT_THAT(value_of("max(server[0].x, server[2].x)", values), IsNotANumber());
  }
}

TEST(Instances, NoNaNIsTakenForUnknown) {
  for (const char* payload : {"", "1", "2"}) {
    EXPECT_THAT(value_of("a.x != a.x", {{"a.x", std::nan(payload)}}), Is(true));
  }
}

// This would take hours if an instant looked at every instance.
TEST(Instances, AnInstantCostsNoMoreAmongAMillion) {
  auto watch = Watcher::condition("sum(agent.x) >= 200_000 and max(agent.x) == 1");
  std::uint64_t instants = 0;
  do {
    watch.at(static_cast<double>(instants), {{"agent.x", 1.0, instants * 5}});
    ++instants;
  } while (!watch.holds());
  EXPECT_EQ(instants, 200'000);
}

TEST(Vectors, OperatorsWorkElementByElement) {
  const std::vector<Setting> feeder{{"f.v", Numbers{1, 0.5, 2}}, {"f.short", Numbers{1}}};
  EXPECT_THAT(value_of("2 * -f.v + f.v", feeder), Is(Numbers{-1, -0.5, -2}));
  EXPECT_THAT(value_of("1 + 1 + f.v", feeder), Is(Numbers{3, 2.5, 4}));
  EXPECT_THAT(value_of("max(f.v, 1)", feeder), Is(Numbers{1, 1, 2}));
  EXPECT_THAT(value_of("min(f.v)", feeder), Is(0.5));
  EXPECT_THAT(value_of("any(f.v < 0.95)", feeder), Is(true));
  EXPECT_THAT(value_of("count(f.v < 1.5 or f.unset)", feeder), Is(2));
  EXPECT_EQ(value_of("f.v + f.unset", feeder), kNull);
  EXPECT_EQ(value_of("f.v + f.short", feeder), kNull);
}

TEST(Vectors, AnElementThatIsNotThereIsUnknown) {
  const std::vector<Setting> feeder{{"f.v", Numbers{5, 6}}, {"f.i", 1.0}};
  EXPECT_THAT(value_of("f.v[f.i]", feeder), Is(6));
  EXPECT_THAT(value_of("(f.v + 1)[0]", feeder), Is(6));
  EXPECT_THAT(value_of("sum(f.v[server.id])", feeder), Is(11));
  for (const char* text : {"f.v[2]", "f.v[-1]", "f.v[0.5]", "f.v[0/0]", "f.v[f.v]", "f.i[0]"}) {
    EXPECT_EQ(value_of(text, feeder), kNull) << text;
  }
}

TEST(Vectors, AnAggregateTakesAllElementsOfAllInstances) {
  auto mean = Watcher::measure("mean(house.t)");
  mean.at(0, {{"house.t", Numbers{1, 2, 3}, 0}, {"house.t", Numbers{10}, 1}});
  EXPECT_THAT(mean.value(), Is(4));
  EXPECT_THAT(mean.at(1, {{"house.t", 20.0, 0}}).value(), Is(15));
  EXPECT_THAT(mean.at(2, {{"house.t", Numbers{}, 1}}).value(), Is(20));
}

TEST(Vectors, AConditionThatIsAVectorSaysSo) {
  auto watch = Watcher::condition("f.v < 1");
  watch.at(0, {{"f.v", Numbers{0, 2}}});
  EXPECT_THAT(mistake_in([&] { watch.holds(); }), HasSubstr("any(f.v < 1) or all(f.v < 1)"));
}

}  // namespace
}  // namespace tactus::protocols
