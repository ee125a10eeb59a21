// Lanes whose other end dies or misbehaves.
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include "protocols/wire/lanes/hub.hpp"
#include "protocols/wire/line.hpp"

namespace tactus::wire {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Lanes : public testing::Test {
 protected:
  // A federate's end, with its memory laid open.
  struct Guest {
    Handed memory;
    std::optional<Lane> lane;

    void say(const std::string& text) {
      zmq::message_t frame(text);
      lane->put(frame);
    }
  };

  Guest enter() {
    Descriptor connection = knock(hub->door());
    EXPECT_FALSE(take_over(connection));
    hub->attend();
    const Handed memory = take_over(connection).value();
    return {memory, Lane(Lane::End::spoke, std::move(connection), memory)};
  }

  std::vector<std::string> heard;
  std::unique_ptr<Hub> hub = Hub::open(
      new_session(), {[this](Slot, std::string_view frame) { heard.emplace_back(frame); },
                      [this](Slot slot) { heard.push_back("closed " + std::to_string(slot)); }});
};

TEST_F(Lanes, LastWordsComeBeforeTheCloseAndHalfAFrameDoesNot) {
  Guest guest = enter();
  guest.say("last");
  guest.say(std::string(2 * Ring::kCapacity, 'x'));
  guest.lane.reset();
  hub->attend();
  EXPECT_THAT(heard, ElementsAre("last", "closed 0"));
  EXPECT_TRUE(hub->is_empty());
}

TEST_F(Lanes, AFrameThatTheBoardHasLostIsFoundByALookAtItsLane) {
  Guest guest = enter();
  guest.say("here");
  guest.memory.board->news[0] = ~std::uint64_t{1};
  EXPECT_FALSE(hub->take());
  EXPECT_THAT(heard, IsEmpty());
  hub->attend(guest.memory.slot);
  EXPECT_THAT(heard, ElementsAre("here"));
}

TEST_F(Lanes, OneThatIsWrittenOverIsClosedAndHarmsNoOther) {
  Guest miscounts = enter();
  Guest oversizes = enter();
  Guest sound = enter();
  miscounts.say("lost");
  miscounts.memory.lane->to_hub.written = Ring::kCapacity + 1;
  oversizes.say("lost");
  oversizes.memory.lane->to_hub.bytes.fill('\xff');
  sound.say("fine");
  hub->take();
  hub->attend();
  EXPECT_THAT(heard, testing::UnorderedElementsAre("fine", "closed 0", "closed 1"));
  miscounts.lane->look_for_close();
  EXPECT_TRUE(miscounts.lane->is_closed());
}

TEST_F(Lanes, AGuestIsTurnedAwayAtOnceIfNoFileCanBeOpened) {
  const Descriptor connection = knock(hub->door());
  rlimit before{};
  getrlimit(RLIMIT_NOFILE, &before);
  const rlimit full{static_cast<rlim_t>(Descriptor(dup(connection.get())).get()), before.rlim_max};
  setrlimit(RLIMIT_NOFILE, &full);
  hub->attend();
  setrlimit(RLIMIT_NOFILE, &before);
  EXPECT_FALSE(take_over(connection).value().lane);
  EXPECT_TRUE(enter().memory.lane);
}

// The reader answers a wish that was made after it had read, and before the writer sleeps.
TEST(Ring, AWriterWhoseWishHasBeenAnsweredDoesNotSleep) {
  const auto ring = std::make_unique<Ring>();
  RingWriter writer(*ring);
  writer.write(std::string(Ring::kCapacity + 1, 'x'));
  EXPECT_FALSE(writer.has_gained_room());
  std::string nothing;
  EXPECT_TRUE(RingReader(*ring).read(0, nothing));
  EXPECT_TRUE(writer.has_gained_room());
}

TEST_F(Lanes, NobodyAnswersAtAnotherDoor) { EXPECT_FALSE(knock(hub->door() + 1)); }

}  // namespace
}  // namespace tactus::wire
