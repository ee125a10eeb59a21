// Instances that appear during a run, and runs that start later than 0.
#include <algorithm>

#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

constexpr std::uint64_t kBorn = std::uint64_t{1} << 62;

TEST(Appearing, AnInstanceCountsFromItsFirstChange) {
  auto watch = Watcher::measure("count(cub.age > 5 or true)");
  EXPECT_THAT(watch.at(0).value(), Is(0));
  EXPECT_THAT(watch.at(1, {{"cub.age", 1.0, kBorn + 9}}).value(), Is(1));
  EXPECT_THAT(watch.at(2, {{"cub.age", 2.0, kBorn + 9}, {"cub.age", 0.0, kBorn}}).value(), Is(2));
}

TEST(Appearing, ACreatableKindIsNeverOneValue) {
  for (const char* text : {"lion.age", "cub.age"}) {
    EXPECT_THAT(mistake_in([&] { Watcher::measure(text); }),
                testing::HasSubstr("a changing number of instances"));
  }
  auto watch = Watcher::measure("sum(lion.age - lion[0].age + 1)");
  EXPECT_THAT(watch.at(0, {{"lion.age", 7.0}}).value(), Is(1));
  EXPECT_THAT(watch.at(1, {{"lion.age", 2.0, kBorn}}).value(), Is(-3));
}

TEST(Appearing, ExtremesFollowAGrowingKind) {
  auto watch = Watcher::measure("max(-cub.age)");
  std::vector<double> ages;
  for (std::uint64_t born = 0; born < 100; ++born) {
    ages.push_back(static_cast<double>(born * 37 % 101));
    ages[born / 2] += 50;
    watch.at(static_cast<double>(born), {{"cub.age", ages[born], kBorn + born},
                                         {"cub.age", ages[born / 2], kBorn + born / 2}});
    EXPECT_THAT(watch.value(), Is(-std::ranges::min(ages)));
  }
}

TEST(Appearing, TheOrderWithinAnInstantLeavesNoMark) {
  const Numbers ages{1e100, 1, -1e100};
  std::vector<std::uint64_t> order{0, 1, 2};
  do {
    std::vector<Setting> births;
    births.reserve(order.size());
    for (const std::uint64_t each : order) births.push_back({"cub.age", ages[each], kBorn + each});
    EXPECT_THAT(value_of("sum(cub.age)", births), Is(1));
  } while (std::ranges::next_permutation(order).found);
}

TEST(Appearing, FunctionsOverTimeFollowEachFromItsBirth) {
  const auto at_five = [](const char* text) {
    return Watcher::measure(text)
        .at(1, {{"cub.age", 2.0, kBorn}})
        .at(4, {{"cub.age", 10.0, kBorn + 1}})
        .at(5)
        .value();
  };
  EXPECT_THAT(at_five("sum(integral(cub.age))"), Is(2 * 4 + 10 * 1));
  EXPECT_THAT(at_five("sum(ago(cub.age, 2))"), Is(2));
  EXPECT_THAT(at_five("ago(count(integral(cub.age) > 99 or true), 2)"), Is(1));
}

TEST(LateStart, NothingIsKnownOrDueBeforeTheStart) {
  const auto from_ten = [](const char* text) {
    return Watcher::measure(text, {}, Resolution{}.ticks(10.0));
  };
  EXPECT_THAT(from_ten("integral(1 + sum(server.busy))").at(10).at(12).value(), Is(2));
  EXPECT_EQ(from_ten("now >= 5").evaluator.next_due(), kEndOfTime);
  auto watch = from_ten("ago(now, 3)");
  EXPECT_EQ(watch.at(10).at(12).value(), kNull);
  EXPECT_THAT(watch.at(13).value(), Is(10));
}

}  // namespace
}  // namespace tactus::protocols
