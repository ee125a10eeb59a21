#include "protocols/wire/codec.hpp"

#include <gmock/gmock.h>

#include <random>

namespace tactus::wire {
namespace {

using namespace protocols;
using testing::ElementsAre;

std::string encoded(const Message& message) {
  std::string bytes;
  Codec().encode(7, message, [&](std::size_t size) {
    bytes.resize(size);
    return bytes.data();
  });
  return bytes;
}

Request busy_request() {
  Request request;
  request.grants_seen = 3;
  request.outlook.next = {Ticks{40}, 2};
  request.outlook.listens_until = kStartUp;
  request.receipts = {{5, 6}};
  const Item item{
      {Ticks{41}, 0},        {1, 2}, Sequence{3}, {4, kEveryInstance}, 5, -6, 3, PayloadType::text,
      Certainty::speculative};
  request.batches = {{9, item.tag, {item}, std::string("a\0b", 3)}};
  request.committed.changes = {{Ticks{1}, 2, 3, std::vector{0.5, -1.0}}, {Ticks{2}, 0, 0, {}}};
  request.committed.fault = Fault{kStartUp, {1, 2}, "no", true};
  return request;
}

TEST(Codec, ARequestComesBackWholeFromUnalignedMemory) {
  const std::string shifted = "x" + encoded(busy_request());
  const Numbered numbered = Codec().decode(std::string_view(shifted).substr(1));
  const auto& request = std::get<Request>(numbered.message);
  EXPECT_EQ(numbered.sequence, 7);
  EXPECT_EQ(request.outlook.next, (Tag{Ticks{40}, 2}));
  EXPECT_EQ(request.uncommitted, kNever);
  EXPECT_EQ(request.outlook.listens_until, kStartUp);
  EXPECT_EQ(request.batches.at(0).payloads, std::string("a\0b", 3));
  EXPECT_EQ(request.batches.at(0).items.at(0).receiver, (Id{4, kEveryInstance}));
  EXPECT_EQ(request.batches.at(0).items.at(0).priority, -6);
  EXPECT_THAT(std::get<2>(request.committed.changes.at(0).value), ElementsAre(0.5, -1.0));
  EXPECT_EQ(request.committed.fault->tag, kStartUp);
  EXPECT_EQ(encoded(request), encoded(busy_request()));
}

TEST(Codec, AMessagePastCapnProtosDefaultLimitIsRead) {
  Grant grant;
  grant.batches.emplace_back().payloads.assign(std::size_t{70} << 20, 'x');
  const auto decoded = std::get<Grant>(Codec().decode(encoded(grant)).message);
  EXPECT_TRUE(decoded.batches.at(0).payloads == grant.batches[0].payloads);
  EXPECT_FALSE(decoded.permit);
}

// The bytes follow from the schema and Cap'n Proto's encoding rules. Every later version must read
// them, to tell an old peer what is wrong.
TEST(Codec, AHelloKeepsItsBytes) {
  const std::vector<std::uint64_t> words{
      std::uint64_t{8} << 32,  // One segment of eight words.
      0x0001'0002'0000'0000,   // The envelope has two words of data and one pointer.
      1,                       // Its sequence number.
      1,                       // Its union holds a hello,
      0x0003'0001'0000'0000,   // which has one word of data and three pointers.
      99,                      // The version.
      0,
      0,
      0};
  const auto numbered = Codec().decode({reinterpret_cast<const char*>(words.data()), 72});
  EXPECT_EQ(std::get<Hello>(numbered.message).version, 99);
}

TEST(Codec, ADamagedMessageIsRefusedOrRead) {
  const std::string whole = encoded(busy_request());
  Codec codec;
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THROW(codec.decode(whole.substr(0, size)), Malformed) << size;
  }
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = whole;
    bytes[random() % bytes.size()] = static_cast<char>(random());
    try {
      codec.decode(bytes);
    } catch (const Malformed&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
}

}  // namespace
}  // namespace tactus::wire
