// Which link the profile holds to account for a member's round trips.
#include "protocols/ledger/waits.hpp"

#include <gtest/gtest.h>

namespace tactus::protocols {
namespace {

constexpr Rank kFar = 0;
constexpr Rank kNear = 1;
constexpr Rank kReceiver = 2;

constexpr Tag at(std::int64_t time) { return {Ticks{time}, 0}; }

// All rest at 100. The receiver's links bound it at 1,100 and at 110.
class Waits : public testing::Test {
 protected:
  Waits() {
    for (Rank rank = 0; rank < ledger_.size(); ++rank) rest(rank, 100);
  }

  void rest(Rank rank, std::int64_t next) {
    Request request;
    request.grants_seen = ledger_[rank].grants_sent;
    request.outlook.next = at(next);
    request.stance = Stance::waiting;
    ledger_.record_request(rank, request);
  }

  std::optional<Rank> sender_that_ends(Permit permit) {
    ledger_.record_grant(kReceiver, permit);
    return sender(link_that_ends_permit(ledger_, kReceiver));
  }
  std::optional<Rank> sender_that_binds() const { return sender(binding_link(ledger_, kReceiver)); }

 private:
  static std::vector<Terms> terms() {
    std::vector<Terms> all(3);
    all[kFar].successors = {{kReceiver, Ticks{1000}}};
    all[kNear].successors = {{kReceiver, Ticks{10}}};
    return all;
  }

  std::optional<Rank> sender(std::optional<std::size_t> place) const {
    if (!place) return std::nullopt;
    return ledger_[kReceiver].predecessors[*place].peer;
  }

  Ledger ledger_{terms()};
};

TEST_F(Waits, ALinkBindsAReceiverThatReportsBeforeItsSender) {
  rest(kReceiver, 110);
  EXPECT_EQ(sender_that_binds(), kNear);
}

TEST_F(Waits, ALinkEndsEachWindowEvenIfItsSenderReportsFirst) {
  for (std::int64_t end = 110; end <= 130; end += 10) {
    EXPECT_EQ(sender_that_ends({.horizon = at(end)}), kNear);
    for (const Rank rank : {kFar, kNear, kReceiver}) {
      rest(rank, end);
      EXPECT_EQ(sender_that_binds(), std::nullopt);
    }
  }
}

TEST_F(Waits, APermitThatIsCutByMoreThanHalfHasAnotherCause) {
  EXPECT_EQ(sender_that_ends({.horizon = at(105)}), kNear);
  EXPECT_EQ(sender_that_ends({.horizon = at(104)}), std::nullopt);
  EXPECT_EQ(sender_that_ends({.horizon = at(100)}), std::nullopt);
}

TEST_F(Waits, NoLinkEndsAPermitThatPassesIt) {
  EXPECT_EQ(sender_that_ends({.horizon = at(111)}), std::nullopt);
  EXPECT_EQ(sender_that_ends({.horizon = at(110), .limit = at(1100)}), std::nullopt);
}

TEST_F(Waits, NullMessagesWaitOnTheShortestLinkWhoseSenderIsBelowTheCeiling) {
  rest(kNear, 2000);
  EXPECT_EQ(sender_that_ends({.ceiling = at(5000)}), kNear);
  EXPECT_EQ(sender_that_ends({.ceiling = at(2000)}), kFar);
  EXPECT_EQ(sender_that_ends({.ceiling = at(1000)}), std::nullopt);
}

}  // namespace
}  // namespace tactus::protocols
