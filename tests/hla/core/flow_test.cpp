// How long a sender waits for a receiver, on a wall clock that the test sets.
#include <gmock/gmock.h>

#include <array>

#include "protocols/hla/federate/mirror.hpp"
#include "protocols/hla/rti/host.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {
namespace {

constexpr int kSender = 0;
constexpr int kReader = 1;

// Each message has 1 MiB.
class Flooding : public ::testing::Test, Archive {
 protected:
  Flooding() {
    Act create{.verb = Verb::create, .text = "e"};
    add_module(create.values, read_module(TACTUS_FIXTURES "/traffic.xml"));
    call(kSender, create);
    for (const int each : {kSender, kReader}) call(each, {.verb = Verb::join, .text = "e"});
    signal = mirrors[kSender].fom()->interactions.find("Signal");
    call(kSender, {.verb = Verb::publish_interaction, .subject = signal});
    call(kReader, {.verb = Verb::subscribe_interaction, .subject = signal});
  }

  void store(const std::string&, const std::string&, std::string_view) override {}
  std::string load(const std::string&, const std::string&) override { return {}; }

  void call(int federate, Act act) {
    if (mirrors[federate].prepare(act, true) == Dispatch::ask) act.flags |= kAsks;
    waits = waits || (federate == kSender && act.has(kAsks));
    host.take(static_cast<Connection>(federate), std::move(act));
    settle();
  }

  void settle() {
    host.settle(now);
    for (auto& [to, acts] : host.take_mail()) {
      for (Act& act : acts) {
        if (to == Connection{kSender} && act.verb == Verb::answer) waits = false;
        mirrors[static_cast<int>(to)].receive(std::move(act));
      }
    }
  }

  // Sends until it must wait, and returns how many messages are unread then.
  int flood_at(Seconds time) {
    now = time;
    for (settle(); !waits && unread < 100; ++unread) {
      call(kSender, {.verb = Verb::send_interaction,
                     .subject = signal,
                     .tag = std::string(std::size_t{1} << 20, 'x')});
    }
    return unread;
  }

  void read(int messages) {
    for (; messages > 0; --messages, --unread) {
      ASSERT_TRUE(mirrors[kReader].next_callback());
      if (auto receipt = mirrors[kReader].receipt(false)) host.take(Connection{kReader}, *receipt);
    }
  }

  Witness witness;
  Host host{*this, witness};
  std::array<Mirror, 2> mirrors;
  Handle signal = 0;
  Seconds now = 0;
  bool waits = false;
  int unread = 0;
};

TEST_F(Flooding, ASlowReaderKeepsItsBacklogAtEightMebibytesAndTheLastMessage) {
  for (int second = 0; second < 30; ++second) {
    EXPECT_EQ(flood_at(second), 9);
    read(1);
  }
}

TEST_F(Flooding, ACallOverTheLimitIsRefusedBeforeItIsSent) {
  Act act{.verb = Verb::send_interaction,
          .subject = signal,
          .tag = std::string((std::size_t{256} << 20) + 1, 'x')};
  EXPECT_THAT([&] { mirrors[kSender].prepare(act, true); },
              testing::ThrowsMessage<Violation>(testing::HasSubstr("256 MiB")));
  EXPECT_EQ(flood_at(0), 9);
}

TEST_F(Flooding, OneThatStandsStillGetsTwiceAsMuchEveryTwoSecondsUpToItsLimit) {
  host.flow().set_limit(Connection{kReader}, std::uint64_t{40} << 20);
  EXPECT_EQ(flood_at(0), 9);
  EXPECT_EQ(flood_at(1.9), 9);
  EXPECT_EQ(flood_at(2), 17);
  EXPECT_EQ(flood_at(4), 33);
  EXPECT_EQ(flood_at(1e6), 41);
  read(41);
  EXPECT_EQ(flood_at(1e6), 9);
}

TEST_F(Flooding, TheSenderGoesOnWhenTheReaderIsLost) {
  flood_at(0);
  ASSERT_TRUE(waits);
  host.drop(Connection{kReader}, "it has crashed");
  settle();
  EXPECT_FALSE(waits);
}

}  // namespace
}  // namespace tactus::protocols::hla
