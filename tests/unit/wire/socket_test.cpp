// What the product relies on in each transport.
#include <gmock/gmock.h>

#include <thread>

#include "protocols/wire/address.hpp"
#include "protocols/wire/client.hpp"
#include "protocols/wire/server.hpp"
#include "protocols/wire/waiting.hpp"

namespace tactus::wire {
namespace {

using namespace std::chrono_literals;
using protocols::Complaint;
using protocols::Probe;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr auto kLong = 20s;

struct Way {
  std::string address;
  bool lanes = false;
};

// A lane has no thread of its own, so one who waits at either end serves both.
class Transport : public testing::TestWithParam<Way> {
 protected:
  Peer meet() {
    const std::uint64_t lanes = server->lanes_taken();
    protocols::Hello hello;
    hello.wants_lane = true;
    client->send(hello);
    const Peer peer = at_server().peer;
    EXPECT_EQ(server->lanes_taken() - lanes, GetParam().lanes ? 1 : 0);
    return peer;
  }

  Arrival at_server() {
    return await([&] { return server->receive(1ms); }, [&] { return client->receive({}); });
  }
  protocols::Message at_client() {
    return await([&] { return client->receive(1ms); }, [&] { return server->receive({}); });
  }

  template <class Here, class There>
  static std::invoke_result_t<Here>::value_type await(Here here, There there) {
    for (const auto give_up_at = Clock::now() + kLong; Clock::now() < give_up_at;) {
      if (auto found = here()) return std::move(*found);
      EXPECT_FALSE(there());
    }
    throw std::runtime_error("nothing has come");
  }

  std::optional<Server> server{std::in_place, GetParam().address, ServerOptions{GetParam().lanes}};
  std::optional<Client> client{server->address()};
};

TEST_P(Transport, ABurstFarPastTheDefaultHighWaterMarkArrivesInOrder) {
  const Peer peer = meet();
  constexpr int kBurst = 20'000;
  for (int number = 0; number < kBurst; ++number) {
    ASSERT_TRUE(server->send(peer, Complaint{std::to_string(number)}));
  }
  for (int number = 0; number < kBurst; ++number) {
    ASSERT_EQ(std::get<Complaint>(at_client()).message, std::to_string(number));
  }
}

TEST_P(Transport, AProbeFindsThatAPeerHasClosed) {
  const Peer peer = meet();
  EXPECT_TRUE(server->send(peer, Probe{}));
  client.reset();
  const auto give_up_at = Clock::now() + kLong;
  while (server->send(peer, Probe{})) {
    ASSERT_FALSE(server->receive(1ms));
    ASSERT_LT(Clock::now(), give_up_at);
  }
}

TEST_P(Transport, AClientGetsTheLastMessageBeforeItHearsThatTheServerHasGone) {
  const std::string address = server->address();
  server->send(meet(), Complaint{"last"});
  server.reset();
  EXPECT_EQ(std::get<Complaint>(client->receive(kLong).value()).message, "last");
  const auto keep_receiving = [&] {
    for (auto waited = 0ms; waited < kLong; ++waited) client->receive(1ms);
  };
  EXPECT_THAT(keep_receiving, ThrowsMessage<Disconnected>(HasSubstr(address)));
}

TEST_P(Transport, ATakenAddressIsNotStolen) {
  EXPECT_THAT([&] { Server{server->address()}; },
              ThrowsMessage<AddressError>(HasSubstr("Address already in use")));
}

TEST_P(Transport, AMessageOf64MiBCrossesInBothDirections) {
  const Peer peer = meet();
  std::string text(std::size_t{64} << 20, 'x');
  for (std::size_t place = 0; place < text.size(); place += 4099)
    text[place] = char('a' + place % 23);
  server->send(peer, Complaint{text});
  client->send(at_client());
  EXPECT_TRUE(std::get<Complaint>(at_server().message.value()).message == text);
}

// Each end sleeps now and then, and a wake-up that was lost would outlast the test.
TEST_P(Transport, MessagesOfAllSizesCrossBetweenThreads) {
  const Peer peer = meet();
  constexpr int kRounds = 600;
  const auto text = [](int round) {
    return std::string(round * round % 400'009, static_cast<char>('a' + round % 26));
  };
  const std::jthread echo([&] {
    for (int round = 0; round < kRounds; ++round)
      server->send(peer, server->receive(kLong).value().message.value());
    server.reset();
  });
  for (int round = 0; round < kRounds; ++round) {
    client->send(Complaint{text(round)});
    EXPECT_TRUE(std::get<Complaint>(client->receive(kLong).value()).message == text(round));
  }
}

TEST_P(Transport, AStrangerThatSaysTooMuchIsRefusedAndOthersAreServed) {
  meet();
  client->send(Complaint{std::string(std::size_t{8} << 20, 'x')});
  const Arrival arrival = at_server();
  EXPECT_THAT(arrival.defect, HasSubstr("too much"));
  server->send(arrival.peer, protocols::Refusal{arrival.defect});
  EXPECT_EQ(std::get<protocols::Refusal>(at_client()).reason, arrival.defect);
  client.emplace(server->address());
  EXPECT_NE(meet(), arrival.peer);
}

TEST(Server, AnOwnerThatIsHeldUpIsNotSilent) {
  Server server("tcp://127.0.0.1:0", {.heartbeat_timeout = 1});
  Client client(server.address());
  client.send(protocols::Hello{});
  const Peer peer = server.receive(kLong).value().peer;
  server.send(peer, Probe{});
  ASSERT_TRUE(client.receive(kLong));
  std::this_thread::sleep_for(2s);
  EXPECT_FALSE(client.receive(100ms));
  EXPECT_TRUE(server.probe(peer));
}

TEST(Client, RefusesAMessageOverTheLimit) {
  Server server("tcp://127.0.0.1:0");
  Client client(server.address());
  EXPECT_THAT([&] { client.send(Complaint{std::string(std::size_t{512} << 20, 'x')}); },
              ThrowsMessage<Disconnected>(HasSubstr("too large")));
}

INSTANTIATE_TEST_SUITE_P(Wire, Transport,
                         testing::Values(Way{"tcp://localhost:0"}, Way{private_address()},
                                         Way{"tcp://localhost:0", true},
                                         Way{private_address(), true}));

TEST(Address, OneThatIsMalformedIsRefusedWithTheFormToUse) {
  for (const char* address : {"", "127.0.0.1:5", "tcp://127.0.0.1", "tcp://:5", "tcp://a:70000"}) {
    EXPECT_THAT([&] { endpoint_to_connect(address); },
                ThrowsMessage<AddressError>(HasSubstr("tcp://HOST:PORT")));
  }
}

}  // namespace
}  // namespace tactus::wire
