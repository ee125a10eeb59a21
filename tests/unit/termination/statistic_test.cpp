#include <numeric>
#include <random>

#include "protocols/termination/student.hpp"
#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::VariantWith;

Outcome of_observations(std::string_view text, const Numbers& values) {
  auto watch = Watcher::measure(text);
  watch.at(0);
  for (std::size_t index = 0; index < values.size(); ++index) {
    watch.at(static_cast<double>(index + 1), {{"server.x", values[index], index % 3}});
  }
  return watch.value();
}

TEST(Observations, HaveTheStatisticsOfATextbookSample) {
  const Numbers sample{2, 4, 4, 4, 5, 5, 7, 9};
  EXPECT_THAT(of_observations("obs_count(server.x)", sample), Is(8));
  EXPECT_THAT(of_observations("obs_sum(server.x)", sample), Is(40));
  EXPECT_THAT(of_observations("obs_mean(server.x)", sample), Is(5));
  EXPECT_THAT(of_observations("obs_variance(server.x)", sample),
              VariantWith<double>(DoubleNear(32.0 / 7, 1e-14)));
  EXPECT_THAT(of_observations("obs_max(server.x) - obs_min(server.x)", sample), Is(7));
  EXPECT_THAT(of_observations("obs_quantile(server.x, 0.5)", sample), Is(4));
  EXPECT_THAT(of_observations("obs_quantile(-server.x, 0)", sample), Is(-9));
  EXPECT_THAT(of_observations("obs_histogram(server.x, 3, 9, 3)", sample),
              Is(Numbers{1, 3, 2, 1, 1}));
  EXPECT_THAT(of_observations("obs_mean(server.x > 4)", sample), Is(0.5));
  EXPECT_THAT(of_observations("obs_sum(server[1].x)", sample), Is(18));
}

TEST(Observations, OfNothingAreUnknownOrZero) {
  EXPECT_THAT(of_observations("obs_count(server.x)", {}), Is(0));
  EXPECT_EQ(of_observations("obs_mean(server.x)", {}), kNull);
  EXPECT_EQ(of_observations("obs_quantile(server.x, 0.5)", {}), kNull);
  EXPECT_EQ(of_observations("obs_variance(server.x)", {1}), kNull);
  EXPECT_THAT(of_observations("obs_mean(server.x)", {1, NAN}), IsNotANumber());
}

TEST(Observations, CountEachSetOfAnInstantAndEachElement) {
  EXPECT_THAT(
      value_of("obs_sum(a.x)", {{"a.x", 1.0}, {"a.x", 1.0}, {"a.x", Numbers{3, 4}}, {"a.x", {}}}),
      Is(9));
}

TEST(Quantile, IsWithinAThousandthOfTheSortedSample) {
  std::mt19937_64 random(1);
  Numbers sample(20'000);
  for (double& value : sample)
    value = std::exp(static_cast<double>(random() % 2'000'000) * 1e-5 - 10);
  const Outcome found = of_observations("obs_quantile(server.x, 0.95)", sample);
  std::ranges::sort(sample);
  EXPECT_THAT(found, VariantWith<double>(DoubleNear(sample[18'999], sample[18'999] / 1000)));
}

TEST(Observations, FallWhereTheDecimalsThatWereWrittenPutThem) {
  Numbers hundred(100);
  std::iota(hundred.begin(), hundred.end(), 1);
  for (int percent = 1; percent < 100; ++percent) {
    EXPECT_THAT(
        of_observations("obs_quantile(server.x, " + std::to_string(percent) + "e-2)", hundred),
        Is(percent));
  }
  EXPECT_THAT(of_observations("obs_histogram(server.x, 0.1, 0.8, 7)", {0.1, 0.2, 0.3, 0.6, 0.7}),
              Is(Numbers{0, 1, 1, 1, 0, 0, 1, 1, 0}));
}

// It is 0 for 6 s, 2 for 3 s, and 4 for 1 s.
Outcome over_time(std::string_view text, double warmup = 0) {
  auto watch = Watcher::measure(text, {}, {}, Resolution().ticks(warmup));
  return watch.at(0, {{"a.x", 0.0}}).at(6, {{"a.x", 2.0}}).at(9, {{"a.x", 4.0}}).at(10).value();
}

TEST(OverTime, WeighsEachValueByHowLongItHeld) {
  EXPECT_THAT(over_time("time_variance(a.x)"), VariantWith<double>(DoubleNear(1.8, 1e-14)));
  EXPECT_THAT(over_time("time_quantile(a.x, 0.7)"), Is(2));
  EXPECT_THAT(over_time("time_histogram(a.x, 0, 4, 2)"), Is(Numbers{0, 0.6, 0.3, 0.1}));
}

TEST(Warmup, HidesWhatCameBeforeItsEndButNotTheValueThen) {
  EXPECT_THAT(over_time("time_avg(a.x)", 8), Is(3));
  EXPECT_THAT(over_time("time_min(a.x)", 8), Is(2));
  EXPECT_THAT(over_time("obs_count(a.x)", 6), Is(2));
  EXPECT_THAT(over_time("ago(a.x, 9)", 8), Is(0));
  EXPECT_EQ(over_time("time_avg(a.x)", 11), kNull);
}

TEST(Student, AgreesWithItsTable) {
  const Estimate estimate = estimate_mean(Numbers{1, 2, 3, 4, 5}, 0.95);
  EXPECT_EQ(estimate.mean, 3);
  EXPECT_NEAR(estimate.half_width, 2.776 * std::sqrt(2.5 / 5), 1e-3);
}

TEST(HalfWidth, IsUnknownForFewValuesForEqualOnesAndForATrend) {
  std::mt19937_64 random(1);
  Numbers noise(4096);
  for (double& value : noise) value = static_cast<double>(random() % 2);
  Numbers trend = noise;
  for (std::size_t index = 0; index < trend.size(); ++index)
    trend[index] += static_cast<double>(index) / 1000;
  const char* text = "half_width(obs_mean(server.x))";
  // Student's t for 16 batches is 2.13, and a coin's deviation is 0.5.
  EXPECT_THAT(of_observations(text, noise),
              VariantWith<double>(DoubleNear(2.13 * 0.5 / 64, 0.007)));
  EXPECT_EQ(of_observations(text, Numbers(noise.begin(), noise.begin() + 255)), kNull);
  EXPECT_EQ(of_observations(text, Numbers(4096, 1)), kNull);
  EXPECT_EQ(of_observations(text, trend), kNull);
}

TEST(OverTime, AStatisticDoesNotDependOnWhenItIsRead) {
  for (const char* text :
       {"half_width(time_avg(a.x))", "time_variance(a.x)", "time_quantile(a.x, 0.3)"}) {
    std::mt19937_64 random(1);
    auto often = Watcher::measure(text);
    auto once = Watcher::measure(text);
    for (int second = 0; second < 3000; ++second) {
      const std::vector<Setting> settings{{"a.x", static_cast<double>(random() % 100) / 7}};
      often.at(second, settings).at(second + 0.5).value();
      once.at(second, settings);
    }
    EXPECT_NE(often.at(3000).value(), kNull) << text;
    EXPECT_EQ(often.value(), once.at(3000).value()) << text;
  }
}

TEST(Statistics, SayWhatTheirArgumentsMustBe) {
  const auto mistake = [](const char* text) { return mistake_in([&] { Watcher::measure(text); }); };
  EXPECT_THAT(mistake("obs_quantile(a.x, 95)"), HasSubstr("a constant from 0 to 1"));
  EXPECT_THAT(mistake("obs_histogram(a.x, 5, 5, 2)"), HasSubstr("where the bins begin"));
  EXPECT_THAT(mistake("obs_count(a.x > 5)"), HasSubstr("write obs_sum"));
  EXPECT_THAT(mistake("obs_mean()"), HasSubstr("takes one argument"));
  EXPECT_THAT(mistake("obs_mean(a.x + a.y)"), HasSubstr("one attribute and constants"));
  EXPECT_THAT(mistake("obs_mean(sum(server.x))"), HasSubstr("one attribute and constants"));
  EXPECT_THAT(mistake("half_width(a.x)"), HasSubstr("an obs_mean or a time_avg"));
  EXPECT_THAT(mistake("half_width(time_avg(a.x), 95)"), HasSubstr("a level between 0 and 1"));
}

}  // namespace
}  // namespace tactus::protocols
