#include "protocols/wire/sequencer.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace tactus::wire {
namespace {

using End = Sequencer<std::uint64_t>;

End::Numbers send(End& end) {
  const End::Numbers numbers = end.next();
  end.keep(numbers.sequence);
  return numbers;
}

std::vector<std::uint64_t> resent_for(End& end, const Beat& beat) {
  std::vector<std::uint64_t> frames;
  end.on_beat(beat, [&](std::uint64_t frame) { frames.push_back(frame); });
  return frames;
}

TEST(Sequencer, ATalkNeedsNoBeatAndKeepsOneFrame) {
  End federate;
  End rti;
  for (int step = 0; step < 1000; ++step) {
    ASSERT_TRUE(rti.accept(send(federate), 100) && federate.accept(send(rti), 100));
    ASSERT_FALSE(rti.owes_beat() || federate.owes_beat());
    ASSERT_EQ(rti.unacknowledged() + federate.unacknowledged(), 1);
  }
}

TEST(Sequencer, AOneWayStreamKeepsABoundedNumber) {
  for (const std::size_t bytes : {std::size_t{8}, std::size_t{1} << 20}) {
    End sender;
    End receiver;
    for (int frame = 0; frame < 1000; ++frame) {
      ASSERT_TRUE(receiver.accept(send(sender), bytes));
      if (receiver.owes_beat()) resent_for(sender, receiver.beat());
      ASSERT_LT(sender.unacknowledged(), bytes == 8 ? 256 : 4);
    }
  }
}

TEST(Sequencer, ALossIsAnsweredOnceAndADoubleIsDropped) {
  End sender;
  End receiver;
  const End::Numbers first = send(sender);
  EXPECT_TRUE(receiver.accept(first, 1));
  send(sender);
  EXPECT_FALSE(receiver.accept(send(sender), 1));
  resent_for(receiver, sender.beat());
  EXPECT_TRUE(receiver.owes_beat());
  EXPECT_EQ(resent_for(sender, receiver.beat()), (std::vector<std::uint64_t>{2, 3}));
  EXPECT_TRUE(resent_for(sender, receiver.beat()).empty());
  EXPECT_FALSE(receiver.accept(first, 1));
}

}  // namespace
}  // namespace tactus::wire
