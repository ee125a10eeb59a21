// What the product relies on at ZeroMQ's edges.
#include <gmock/gmock.h>
#include <unistd.h>

#include <thread>

#include "protocols/wire/address.hpp"
#include "protocols/wire/client.hpp"
#include "protocols/wire/server.hpp"

namespace tactus::wire {
namespace {

using namespace std::chrono_literals;
using protocols::Complaint;
using protocols::Probe;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr auto kLong = 20s;

class Transport : public testing::TestWithParam<std::string> {
 protected:
  Peer meet() {
    client->send(protocols::Hello{});
    return server->receive(kLong).value().peer;
  }

  std::optional<Server> server{GetParam()};
  std::optional<Client> client{server->address()};
};

TEST_P(Transport, ABurstFarPastTheDefaultHighWaterMarkArrivesInOrder) {
  const Peer peer = meet();
  constexpr int kBurst = 20'000;
  for (int number = 0; number < kBurst; ++number) {
    ASSERT_TRUE(server->send(peer, Complaint{std::to_string(number)}));
  }
  for (int number = 0; number < kBurst; ++number) {
    ASSERT_EQ(std::get<Complaint>(client->receive(kLong).value()).message, std::to_string(number));
  }
}

TEST_P(Transport, AProbeFindsThatAPeerHasClosed) {
  const Peer peer = meet();
  EXPECT_TRUE(server->send(peer, Probe{}));
  client.reset();
  const auto give_up_at = std::chrono::steady_clock::now() + kLong;
  while (server->send(peer, Probe{})) {
    ASSERT_FALSE(server->receive(1ms));
    ASSERT_LT(std::chrono::steady_clock::now(), give_up_at);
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
  client->send(client->receive(kLong).value());
  EXPECT_TRUE(std::get<Complaint>(server->receive(kLong).value().message.value()).message == text);
}

TEST_P(Transport, AStrangerThatSaysTooMuchIsRefusedAndOthersAreServed) {
  client->send(Complaint{std::string(std::size_t{8} << 20, 'x')});
  const Arrival arrival = server->receive(kLong).value();
  EXPECT_THAT(arrival.defect, HasSubstr("too much"));
  server->send(arrival.peer, protocols::Refusal{arrival.defect});
  EXPECT_EQ(std::get<protocols::Refusal>(client->receive(kLong).value()).reason, arrival.defect);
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
                         testing::Values("tcp://localhost:0",
                                         "ipc://@tactus-test-" + std::to_string(getpid())));

TEST(Address, OneThatIsMalformedIsRefusedWithTheFormToUse) {
  for (const char* address : {"", "127.0.0.1:5", "tcp://127.0.0.1", "tcp://:5", "tcp://a:70000"}) {
    EXPECT_THAT([&] { endpoint_to_connect(address); },
                ThrowsMessage<AddressError>(HasSubstr("tcp://HOST:PORT")));
  }
}

}  // namespace
}  // namespace tactus::wire
