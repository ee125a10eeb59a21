#include "protocols/termination/exact_sum.hpp"

#include <gmock/gmock.h>

#include <cfloat>
#include <random>

#include "tests/unit/termination/longhand_sum.hpp"

namespace tactus::protocols {
namespace {

double sum_of(const std::vector<double>& terms) {
  ExactSum sum;
  for (const double term : terms) sum.add(term);
  return sum.rounded();
}

TEST(ExactSum, ASmallTermSurvivesLargeOnesThatCancel) {
  EXPECT_EQ(sum_of({1e100, 1, -1e100}), 1);
  EXPECT_EQ(sum_of({DBL_MAX, DBL_MAX, DBL_TRUE_MIN, -DBL_MAX, -DBL_MAX}), DBL_TRUE_MIN);
  EXPECT_EQ(sum_of(std::vector(10, 0.1)), 1);
}

TEST(ExactSum, ATieGoesToEvenUnlessTheFaintestTermBreaksIt) {
  EXPECT_EQ(sum_of({0x1p53, 1}), 0x1p53);
  EXPECT_EQ(sum_of({0x1p53, 3}), 0x1p53 + 4);
  EXPECT_EQ(sum_of({0x1p53, 1, DBL_TRUE_MIN}), 0x1p53 + 2);
  EXPECT_EQ(sum_of({0x1p53, 3, -DBL_TRUE_MIN}), 0x1p53 + 2);
  EXPECT_EQ(sum_of({-0x1p53, -1, -DBL_TRUE_MIN}), -0x1p53 - 2);
}

TEST(ExactSum, OverflowsOnlyIfTheWholeDoes) {
  EXPECT_EQ(sum_of({DBL_MAX, 0x1p970}), HUGE_VAL);
  EXPECT_EQ(sum_of({DBL_MAX, 0x1p970, -1}), DBL_MAX);
  EXPECT_EQ(sum_of(std::vector(1000, -DBL_MAX)), -HUGE_VAL);
}

TEST(ExactSum, RecoversFromInfinitiesAndNaN) {
  ExactSum sum;
  sum.add(2);
  sum.add(HUGE_VAL);
  EXPECT_EQ(sum.rounded(), HUGE_VAL);
  sum.add(-HUGE_VAL);
  EXPECT_TRUE(std::isnan(sum.rounded()));
  sum.remove(HUGE_VAL);
  EXPECT_EQ(sum.rounded(), -HUGE_VAL);
  sum.remove(-HUGE_VAL);
  sum.add(NAN);
  EXPECT_TRUE(std::isnan(sum.rounded()));
  sum.remove(NAN);
  EXPECT_EQ(sum.rounded(), 2);
}

TEST(ExactSum, AgreesWithLonghandAtEveryMagnitude) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 3000; ++round) {
    const int top = static_cast<int>(random() % 2098) - 1074;
    const unsigned spread = round % 10 == 0 ? 2000 : 120;
    ExactSum sum;
    std::vector<double> terms(5, 0.0);
    for (int step = 0; step < 12; ++step) {
      // Terms of a single bit make ties and cancellations common.
      const double size = random() % 2 == 0 ? 1 : static_cast<double>(random() >> 11) * 0x1p-53;
      double& term = terms[random() % terms.size()];
      sum.remove(term);
      term = random() % 2 == 0 ? size : -size;
      term = std::ldexp(term, top - static_cast<int>(random() % spread));
      sum.add(term);
      ASSERT_EQ(sum.rounded(), longhand_sum(terms)) << "round " << round;
    }
  }
}

}  // namespace
}  // namespace tactus::protocols
