#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "protocols/time/resolution.hpp"

namespace tactus::protocols {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Time, TenStepsOfATenthAreOne) {
  const Resolution resolution;
  Ticks time{0};
  for (int step = 0; step < 10; ++step) time = add(time, resolution.ticks(0.1));
  EXPECT_EQ(time, resolution.ticks("1"));
  EXPECT_EQ(resolution.seconds(time), 1.0);
}

TEST(Time, UnitsAreExact) {
  const Resolution resolution;
  EXPECT_EQ(resolution.ticks("100 ms"), Ticks{100'000'000});
  EXPECT_EQ(resolution.ticks("2h"), Ticks{7'200'000'000'000});
  EXPECT_EQ(resolution.ticks(" 1.5 minutes "), Ticks{90'000'000'000});
  EXPECT_EQ(resolution.ticks("3 µs"), Ticks{3'000});
  EXPECT_EQ(resolution.ticks("1e-3 d"), Ticks{86'400'000'000});
  EXPECT_EQ(resolution.ticks("9000000000.000000001"), Ticks{9'000'000'000'000'000'001});
  EXPECT_EQ(resolution.ticks(1, 1, 3), Ticks{333'333'333});
}

TEST(Time, ADoubleIsReadAsItsShortestDecimal) {
  const Resolution hundredths(Decimal::parse("10 ms"));
  // The double nearest to 1.005 lies below it, so a product would round down.
  EXPECT_EQ(hundredths.ticks(1.005), Ticks{101});
  EXPECT_EQ(hundredths.ticks(std::nextafter(1.005, 0)), Ticks{100});
  EXPECT_EQ(Resolution().ticks(1234567890.1), Ticks{1'234'567'890'100'000'000});
  EXPECT_EQ(Resolution().ticks(1e-300), Ticks{0});
}

TEST(Time, TheShortCutForDoublesAgreesWithDecimalArithmetic) {
  std::mt19937_64 random(1);
  for (const char* tick : {"1 ns", "1 ms", "0.3 s", "1 min", "1 fs"}) {
    const Resolution resolution(Decimal::parse(tick));
    for (int trial = 0; trial < 50'000; ++trial) {
      const auto whole = static_cast<double>(random() >> (14 + random() % 50));
      double seconds = (whole + 0.5) * resolution.seconds(Ticks{1});
      for (auto nudges = random() % 12; nudges > 0; --nudges) {
        seconds = std::nextafter(seconds, trial % 2 == 0 ? 0 : HUGE_VAL);
      }
      ASSERT_EQ(resolution.ticks(seconds), resolution.ticks(Decimal::shortest(seconds))) << seconds;
    }
  }
}

TEST(Time, ItIsWrittenAsAnExactDecimal) {
  EXPECT_EQ(Resolution().text(Ticks{1}), "0.000000001 s");
  EXPECT_EQ(Resolution().text(Ticks{0}), "0 s");
  EXPECT_EQ(Resolution().text(Ticks{301'250'000'000}), "301.25 s");
  EXPECT_EQ(Resolution(Decimal::parse("1 h")).text(Ticks{2}), "7200 s");
}

TEST(Time, WhatIsNoTimeIsRefusedWithTheCause) {
  const auto refused = [](const char* cause) { return ThrowsMessage<TimeError>(HasSubstr(cause)); };
  const Resolution resolution;
  EXPECT_THAT([&] { resolution.ticks("10 m"); }, refused("\"10 m\" is not a time"));
  EXPECT_THAT([&] { resolution.ticks("1,5 s"); }, refused("is not a time"));
  EXPECT_THAT([&] { resolution.ticks("1e+-5"); }, refused("is not a time"));
  EXPECT_THAT([&] { resolution.ticks(""); }, refused("is not a time"));
  EXPECT_THAT([&] { resolution.ticks(std::nan("")); }, refused("is not a time"));
  EXPECT_THAT([&] { resolution.ticks(-1.0); }, refused("negative"));
  EXPECT_THAT([&] { resolution.ticks(1e10); }, refused("overflows"));
  EXPECT_THAT([&] { resolution.ticks("1e9999"); }, refused("overflows"));
  EXPECT_THAT([&] { Resolution(Decimal::parse("0")); }, refused("resolution"));
}

TEST(Tag, ASendIsAlwaysLater) {
  EXPECT_EQ(add(kStartUp, Ticks{0}), (Tag{Ticks{0}, 0}));
  EXPECT_EQ(add(Tag{Ticks{5}, 2}, Ticks{0}), (Tag{Ticks{5}, 3}));
  EXPECT_EQ(add(Tag{Ticks{5}, 2}, Ticks{1}), (Tag{Ticks{6}, 0}));
  EXPECT_EQ(add(Tag{Ticks{5}, 2}, kEndOfTime), kNever);
}

}  // namespace
}  // namespace tactus::protocols
