// Three members with links from all to all on two cores, which report one by one.
#include <gtest/gtest.h>

#include "protocols/coordinator/dispatcher.hpp"

namespace tactus::protocols {
namespace {

constexpr Rank kMembers = 3;
constexpr Ticks kLookahead{10};

class Crowd {
 public:
  // The lookahead of the first may be another.
  explicit Crowd(Ticks first = kLookahead) : ledger_(terms(first)) {
    dispatcher_.share_cores(2);
    for (Rank rank = 0; rank < kMembers; ++rank) report(rank, Ticks{0});
    open(0);
    for (Rank rank = 0; rank < kMembers; ++rank) {
      if (!dispatcher_.awaits(rank, (rank + 1) % kMembers))
        dispatcher_.offer(rank, {.horizon = {kLookahead, 0}});
    }
    let_go_ = dispatcher_.close().size();
  }

  std::size_t let_go() const { return let_go_; }

  void report(Rank rank, Ticks next = kLookahead, Seconds busy = 0) {
    Request request;
    request.grants_seen = ledger_[rank].grants_sent;
    request.outlook.next = {next, 0};
    request.stance = Stance::waiting;
    request.effort.busy = busy;
    ledger_.record_request(rank, request);
    dispatcher_.route(rank, request);
  }

  // With the second as the sender that bounds it.
  bool first_waits_at(Seconds now) {
    open(now);
    const bool waits = dispatcher_.awaits(0, 1);
    EXPECT_EQ(dispatcher_.holds_back(), waits);
    return waits;
  }

 private:
  static std::vector<Terms> terms(Ticks first) {
    std::vector<Terms> all(kMembers);
    for (Rank from = 0; from < kMembers; ++from) {
      for (Rank to = 0; to < kMembers; ++to) {
        if (to != from) all[from].successors.push_back({to, from == 0 ? first : kLookahead});
      }
    }
    return all;
  }

  void open(Seconds now) {
    ledger_.set_clock(now);
    dispatcher_.open(kNever, kBeforeTime, false);
  }

  Ledger ledger_;
  Dispatcher dispatcher_{ledger_};
  std::size_t let_go_ = 0;
};

TEST(Rounds, AllGoTogetherAndTheFirstWaitsForTheLast) {
  Crowd crowd;
  EXPECT_EQ(crowd.let_go(), kMembers);
  crowd.report(0);
  crowd.report(1);
  EXPECT_TRUE(crowd.first_waits_at(1e-5));
  crowd.report(2);
  EXPECT_FALSE(crowd.first_waits_at(2e-5));
}

TEST(Rounds, NobodyWaitsForMoreThanAMillisecond) {
  Crowd crowd;
  crowd.report(0);
  EXPECT_TRUE(crowd.first_waits_at(0.9e-3));
  EXPECT_FALSE(crowd.first_waits_at(1.1e-3));
}

TEST(Rounds, OneWhoseCallsAreLongGoesAtOnce) {
  Crowd crowd;
  crowd.report(0, kLookahead, 1e-3);
  crowd.report(1);
  EXPECT_FALSE(crowd.first_waits_at(1e-5));
}

TEST(Rounds, ThereAreNoneIfLookaheadsDiffer) {
  EXPECT_EQ(Crowd(Ticks{1000}).let_go(), 2) << "one for each core";
}

}  // namespace
}  // namespace tactus::protocols
