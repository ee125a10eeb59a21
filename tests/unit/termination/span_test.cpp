#include "protocols/termination/span.hpp"

#include <gtest/gtest.h>

#include <array>
#include <random>

#include "protocols/engine/partial.hpp"
#include "protocols/termination/exact_sum.hpp"

namespace tactus::protocols::expressions {
namespace {

constexpr std::array kOdd{-kInfinity, -1e308, -2.5, -1.0,  -0.0,      0.0,         5e-324,  0.1,
                          1.0,        3.0,    1e17, 1e308, kInfinity, kNotANumber, kUnknown};

bool holds(const Span& span, double x) {
  if (!is_known(x)) return span.unknown;
  return std::isnan(x) ? span.nan : span.low <= x && x <= span.high;
}

TEST(Span, HoldsWhatEveryOperatorGivesForAnyValuesInIt) {
  std::mt19937 random(1);
  const auto draw = [&](double& member) {
    Span span = Span::of(member = kOdd[random() % kOdd.size()]);
    for (unsigned more = random() % 3; more > 0; --more)
      span.include(Span::of(kOdd[random() % kOdd.size()]));
    return span;
  };
  for (int trial = 0; trial < 20'000; ++trial) {
    double x = 0;
    double y = 0;
    const Span a = draw(x);
    const Span b = draw(y);
    for (int op = 0; op <= static_cast<int>(Binary::provided); ++op) {
      ASSERT_TRUE(holds(apply(Binary(op), a, b), apply(Binary(op), x, y)))
          << x << " op " << op << " " << y;
    }
    for (const Unary op : {Unary::negate, Unary::invert, Unary::absolute}) {
      ASSERT_TRUE(holds(apply(op, a), apply(op, x))) << x;
    }
  }
}

TEST(Span, RulesOutWhatCannotBe) {
  EXPECT_FALSE(apply(Binary::equal, {1, 99}, Span::of(100)).may_be_true());
  EXPECT_TRUE(apply(Binary::equal, {1, 101}, Span::of(100)).may_be_true());
  EXPECT_FALSE(apply(Binary::both, Span::of(0), Span::anything()).may_be_true());
  EXPECT_FALSE(apply(Binary::either, Span::of(kUnknown), Span::of(0)).may_be_true());
}

double fold_of(Term::Fold fold, const std::vector<double>& shares) {
  ExactSum sum;
  double least = kUnknown;
  for (const double share : shares) {
    sum.add(share);
    least = extreme(Binary::minimum, least, share);
  }
  return fold == Term::Fold::sum ? sum.rounded() : least;
}

TEST(Partial, ItsSpansHoldEveryValueThatTheExactFoldHasHad) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    std::mt19937 random(seed);
    const auto draw = [&] {
      if (seed % 3 == 0 && random() % 20 == 0) return kOdd[random() % (kOdd.size() - 1)];
      return static_cast<double>(random() % 21) * (seed % 3 == 1 ? 0.1 : 1) - 1;
    };
    const auto fold = seed % 2 == 0 ? Term::Fold::sum : Term::Fold::least;
    std::vector<double> shares(1 + random() % 5);
    std::ranges::generate(shares, draw);
    Partial partial(fold, shares);
    for (int request = 0; request < 20; ++request) {
      std::vector<double> seen{fold_of(fold, shares)};
      for (unsigned changes = random() % 6; changes > 0; --changes) {
        const std::size_t place = random() % shares.size();
        partial.change(place, shares[place] = draw());
        seen.push_back(fold_of(fold, shares));
      }
      const auto [during, after] = partial.take();
      for (const double value : seen) ASSERT_TRUE(holds(during, value)) << "seed " << seed;
      ASSERT_TRUE(holds(after, seen.back())) << "seed " << seed;
      ASSERT_TRUE(seed % 3 != 2 || after.low == after.high)
          << "Whole numbers are exact. Seed " << seed;
    }
  }
}

}  // namespace
}  // namespace tactus::protocols::expressions
