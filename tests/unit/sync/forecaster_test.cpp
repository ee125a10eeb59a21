// The length of a super-step, against equation A-9 of Tay, Tan and Shenoy.
#include "protocols/engine/forecaster.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace tactus::protocols {
namespace {

constexpr std::uint32_t kWanted = 200;

TEST(Forecaster, APoissonHistoryGetsThePoissonEstimate) {
  Forecaster forecaster(Ticks{0}, Ticks{1}, kWanted);
  // Of 100 steps, 37 have no event, 37 one, 18 two, 6 three and 2 four: 99 events in all.
  std::int64_t step = 37;
  std::uint64_t events = 1;
  for (const int steps : {37, 18, 6, 2}) {
    for (int left = steps; left > 0; --left) forecaster.count(Ticks{step++}, events);
    ++events;
  }
  const Forecast forecast = forecaster.forecast(Ticks{100});
  EXPECT_TRUE(forecast.poisson);
  EXPECT_DOUBLE_EQ(forecast.coverage, 0.63);
  EXPECT_DOUBLE_EQ(forecast.steps, kWanted / (2 * (1 - std::exp(-0.99)) + 1.0 / 100 + 0.99));
}

TEST(Forecaster, ABurstyHistoryGetsTheLinearEstimate) {
  Forecaster forecaster(Ticks{1000}, Ticks{10}, kWanted);
  // Every fourth step has eight events, in two calls.
  for (std::int64_t time = 1000; time < 2000; time += 40) {
    forecaster.count(Ticks{time}, 5);
    forecaster.count(Ticks{time + 9}, 3);
  }
  const Forecast forecast = forecaster.forecast(Ticks{2000});
  EXPECT_FALSE(forecast.poisson);
  EXPECT_DOUBLE_EQ(forecast.coverage, 0.25);
  EXPECT_DOUBLE_EQ(forecast.steps, kWanted / (2 * 0.25 + 2));
}

TEST(Forecaster, TheHistoryIsTheLastSuperStepAlone) {
  Forecaster forecaster(Ticks{0}, Ticks{1}, kWanted);
  forecaster.count(Ticks{3}, 50);
  forecaster.forecast(Ticks{10});
  forecaster.count(Ticks{12}, 2);
  EXPECT_DOUBLE_EQ(forecaster.forecast(Ticks{14}).steps, kWanted / (2 * 0.25 + 0.5));
  EXPECT_EQ(forecaster.forecast(Ticks{20}).steps, HUGE_VAL);
}

}  // namespace
}  // namespace tactus::protocols
