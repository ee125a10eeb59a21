// What a release has stored of a program or an entity opens in all later ones.
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "federate_sdk/checkpoint/stored_state.hpp"
#include "tactus/detail/packing.hpp"

namespace tactus::detail {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

// `capnp encode` wrote it. It must never be replaced.
std::string first_version() {
  std::ostringstream bytes;
  bytes << std::ifstream(FOLDER "/state-1.bin").rdbuf();
  return bytes.str();
}

void expect_the_fixtures_values(const StoredState& state) {
  EXPECT_TRUE(state.born);
  EXPECT_EQ(state.model, "its state");
  EXPECT_EQ(state.random.key(), 11U);
  EXPECT_THAT(state.topics, ElementsAre("level"));
  EXPECT_THAT(state.attributes, ElementsAre("level", "spills"));
  EXPECT_EQ(state.pending, (protocols::Tag{protocols::Ticks{5000}, 2}));
  ASSERT_EQ(state.inputs.size(), 1U);
  EXPECT_EQ(state.inputs[0].name, "flow");
  EXPECT_EQ(state.inputs[0].latest.type(), Type::text);
  EXPECT_EQ(state.inputs[0].latest.data(), "text");
  EXPECT_EQ(state.inputs[0].by_sender.at({1, 7}).type, Type::vector);
  EXPECT_THAT(state.inputs[0].by_sender.at({1, 7}).parts, ElementsAre(0.5, 2));
  EXPECT_EQ(state.layout, "int64");
  EXPECT_THAT(state.members, ElementsAre(4));
}

TEST(StoredState, TheFirstVersionOpensAndCanBeWrittenAgain) {
  const StoredState state = StoredState::from(first_version());
  expect_the_fixtures_values(state);
  expect_the_fixtures_values(StoredState::from(state.bytes()));
}

TEST(StoredState, ALaterVersionIsRefused) {
  std::string bytes = first_version();
  bytes.at(16) = 2;  // After the table of segments and the root's pointer.
  EXPECT_THAT([&] { StoredState::from(bytes); },
              ThrowsMessage<std::runtime_error>(HasSubstr("later release")));
}

TEST(StoredState, OneThatIsCutShortIsRefused) {
  const std::string bytes = first_version();
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THAT([&] { StoredState::from(bytes.substr(0, size)); },
                ThrowsMessage<std::runtime_error>(HasSubstr("damaged")));
  }
}

TEST(Packing, MembersKeepTheirBytesAndDescriptions) {
  std::string bytes;
  pack(bytes, std::vector<std::int16_t>{1, -2});
  EXPECT_EQ(bytes, std::string("\2\0\0\0\0\0\0\0\1\0\xfe\xff", 12));
  EXPECT_EQ(layout_of<std::vector<std::int16_t>>(), "list of int16");
  EXPECT_EQ(layout_of<double>(), "float64");
}

}  // namespace
}  // namespace tactus::detail
