// Leases where the order in which acts arrive matters, which no test on sockets could choose.
#include <gtest/gtest.h>

#include <array>
#include <deque>

#include "protocols/hla/federate/mirror.hpp"
#include "protocols/hla/rti/host.hpp"

namespace tactus::protocols::hla {
namespace {

using Verbs = std::vector<Verb>;

struct NoArchive : Archive {
  void store(const std::string&, const std::string&, std::string_view) override {}
  std::string load(const std::string&, const std::string&) override { return {}; }
};

// Federate 0 is constrained and in a hurry. Federate 1 regulates from far ahead.
class Lease : public ::testing::Test {
 protected:
  Lease() {
    Act create{.verb = Verb::create, .text = "e", .tag = "HLAinteger64Time"};
    add_module(create.values, read_module(TACTUS_FIXTURES "/traffic.xml"));
    call(0, create);
    for (const int each : {0, 1}) call(each, {.verb = Verb::join, .text = "e"});
    hear(0);
    hear(1);
    signal = mirrors[0].fom()->interactions.find("Signal");
    call(0, {.verb = Verb::subscribe_interaction, .subject = signal});
    call(0, {.verb = Verb::enable_constraint});
    call(1, {.verb = Verb::publish_interaction, .subject = signal});
    call(1, {.verb = Verb::enable_regulation, .time = Ticks{10}});
    hear(0);
    hear(1);
  }

  // Says whether it has used a lease.
  bool call(int federate, Act act) {
    if (mirrors[federate].prepare(act, true) == Dispatch::ask) act.flags |= kAsks;
    send(federate, act);
    return act.has(kLeased);
  }
  bool advance(int time) { return call(0, {.verb = Verb::advance, .time = Ticks{time}}); }

  void send(int federate, const Act& act) {
    host.take(static_cast<Connection>(federate), act);
    host.settle(0);
    for (auto& [to, acts] : host.take_mail()) {
      auto& way = under_way[static_cast<int>(to)];
      way.insert(way.end(), acts.begin(), acts.end());
    }
  }

  // All that is under way arrives, but for the last `late` acts.
  void arrive(int federate, std::size_t late = 0) {
    for (auto& way = under_way[federate]; way.size() > late; way.pop_front()) {
      if (mirrors[federate].receive(way.front())) send(federate, {.verb = Verb::surrender});
    }
  }

  Verbs hear(int federate, std::size_t late = 0) {
    arrive(federate, late);
    Verbs verbs;
    while (const auto callback = mirrors[federate].next_callback()) verbs.push_back(callback->verb);
    return verbs;
  }

  void take_lease() {
    advance(1);
    hear(0);
    ASSERT_TRUE(advance(2));
    hear(0);
  }

  NoArchive archive;
  Witness witness;
  Host host{archive, witness};
  std::array<Mirror, 2> mirrors;
  std::array<std::deque<Act>, 2> under_way;
  Handle signal = 0;
};

TEST_F(Lease, EndsWithTheOrderToSaveSoThatNoGrantFallsWithinTheSave) {
  take_lease();
  call(1, {.verb = Verb::request_save});
  arrive(0);
  advance(3);
  EXPECT_EQ(hear(0), Verbs{Verb::initiate_save});
  call(1, {.verb = Verb::abort_save});
  EXPECT_EQ(hear(0), (Verbs{Verb::not_saved, Verb::grant}));
}

TEST_F(Lease, DoesNotCarryAFederatePastATimedSave) {
  take_lease();
  call(1, {.verb = Verb::request_save, .time = Ticks{5}});
  arrive(0);
  advance(6);
  EXPECT_EQ(hear(0), Verbs{Verb::initiate_save});
}

TEST_F(Lease, FailsATimedSaveThatItHasOutrun) {
  take_lease();
  call(1, {.verb = Verb::request_save, .time = Ticks{5}});
  advance(6);
  EXPECT_EQ(hear(0), (Verbs{Verb::grant, Verb::not_saved}));
}

// Large previews take several messages.
TEST_F(Lease, IsNotUsedUntilAllItsPreviewsHaveArrived) {
  call(1, {.verb = Verb::send_interaction, .subject = signal, .time = Ticks{10}});
  call(1, {.verb = Verb::disable_regulation});
  advance(1);
  hear(0, 1);
  advance(10);
  EXPECT_EQ(hear(0), (Verbs{Verb::receive_interaction, Verb::grant}));
}

TEST_F(Lease, IsVoidIfItArrivesAfterTheNextRequest) {
  advance(1);
  hear(0, 1);
  advance(9);
  EXPECT_EQ(hear(0), Verbs{Verb::grant});
  EXPECT_FALSE(advance(9));
}

}  // namespace
}  // namespace tactus::protocols::hla
