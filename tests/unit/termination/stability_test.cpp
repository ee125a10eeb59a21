#include "protocols/termination/stability.hpp"

#include <gtest/gtest.h>

namespace tactus::protocols {
namespace {

// `served` is a counter and `jobs` is not. Every server has both from the start, and a house may
// not.
Bound bound(std::string_view text) {
  return Bound::of(Expression::parse(text), [](const Reference& reference) {
    const bool server = reference.kind == "server";
    return Binding{
        .kind = server, .instances = 3, .counter = reference.name == "served", .complete = server};
  });
}

TEST(Stability, FollowsFromTheClockAndFromCounters) {
  for (const char* text :
       {"now >= 5", "sum(server.served)^2 > 5", "sum(server.served) > 100",
        "100 <= sum(house.served)", "all(server.served >= 3)", "any(house.served > 3)",
        "min(server.served) > 3 or now > 9", "not (max(house.served) < 3)",
        "sum(server.served * (server.id % 2 == 0)) > 500", "count(house.served > 3) >= 2",
        "10 - mean(server.served) / 2 < 0", "time_max(sum(server.jobs)) > 9",
        "obs_count(server.jobs) >= 9", "ago(sum(server.served), 2) > 9",
        "integral(sum(server.served)) > 9"}) {
    EXPECT_TRUE(is_stable(bound(text))) << text;
  }
}

TEST(Stability, IsNotClaimedOfWhatCanTurnFalseAgain) {
  for (const char* text :
       {"now == 5", "now < 5", "sum(server.served) == 100", "sum(server.jobs) > 100",
        "all(house.served >= 3)", "min(house.served) > 3", "mean(house.served) > 3",
        "sum(server.served) > now", "sum(server.served) > 3 and max(server.jobs) > 3",
        "sum(server.served) % 2 > 0", "server[0].served - server[1].served > 3",
        "sum(server.served * (server.id - 1)) > 3", "1 / sum(server.served) > 0.1",
        "integral(sum(server.jobs)) > 9", "time_avg(sum(server.jobs)) > 9"}) {
    EXPECT_FALSE(is_stable(bound(text))) << text;
  }
}

TEST(Doom, IsForeseenOnlyWhereNothingCanComeBack) {
  EXPECT_EQ(doom_of(bound("sum(server.served) == 9"))->cause, Doom::Cause::jumped);
  EXPECT_EQ(doom_of(bound("all(house.served == 9)"))->cause, Doom::Cause::out_of_step);
  EXPECT_EQ(doom_of(bound("now < 9 and max(server.jobs) > 3"))->cause, Doom::Cause::passed);
  for (const char* text :
       {"sum(server.jobs) == 9", "sum(server.served) >= 9", "any(house.served == 9)",
        "now < 9 or max(server.jobs) > 3", "not (time_max(max(server.jobs)) > 5)"}) {
    EXPECT_FALSE(doom_of(bound(text))) << text;
  }
}

}  // namespace
}  // namespace tactus::protocols
