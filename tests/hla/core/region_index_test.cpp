// The index of regions, against a search of all pairs.
#include "protocols/hla/rti/region_index.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace tactus::protocols::hla {
namespace {

// By the standard's words, with closed ranges and no code of the index.
bool meet(Extent a, Extent b, const Extent& defaults) {
  for (const auto& range : defaults) {
    if (!a.contains(range.first) && !b.contains(range.first)) continue;
    a.insert(range);
    b.insert(range);
  }
  int shared = 0;
  int overlapping = 0;
  for (const auto& [one, x] : a) {
    for (const auto& [other, y] : b) {
      shared += one == other;
      overlapping += one == other && std::max(x.lower, y.lower) <= std::min(x.upper, y.upper) - 1;
    }
  }
  return shared > 0 && overlapping == shared;
}

// Any of three dimensions, with lengths of every magnitude.
Extent random_extent(std::mt19937_64& random, std::uint64_t bound) {
  Extent extent;
  for (Handle dimension = 1; dimension <= 3; ++dimension) {
    if (random() % 4 == 0) continue;
    const std::uint64_t length = 1 + (random() % bound >> random() % std::bit_width(bound));
    const std::uint64_t lower = random() % (bound - length + 1);
    extent[dimension] = {lower, lower + length};
  }
  return extent;
}

TEST(RegionIndex, FindsWhatASearchOfAllPairsDoesAsRegionsComeMoveAndGo) {
  for (const std::uint64_t bound : {4ULL, 5ULL, 100ULL, 101ULL, 1ULL << 20, ~0ULL - 1, ~0ULL}) {
    const Extent defaults = bound % 2 == 0 ? Extent() : Extent{{2, {bound / 4, bound / 2}}};
    std::mt19937_64 random(bound);
    RegionIndex index;
    std::map<Handle, Extent> all;
    std::size_t found = 0;
    for (int step = 0; step < 1000; ++step) {
      const Handle region = 1 + random() % 200;
      if (all.contains(region)) index.erase(region, all[region]);
      all.erase(region);
      const Extent extent = random_extent(random, bound);
      Handles expected;
      for (const auto& [handle, other] : all) {
        if (meet(extent, other, defaults)) expected.insert(handle);
      }
      ASSERT_EQ(index.overlapping(extent, defaults), expected)
          << "bound " << bound << ", step " << step;
      found += expected.size();
      if (random() % 5 != 0) index.insert(region, all[region] = extent);
    }
    EXPECT_GT(found, 500);
  }
}

// For one search among `count` boxes, in a space that grows so as to keep their density.
double mean_work(int count) {
  std::mt19937_64 random(count);
  const auto side = static_cast<std::uint64_t>(100 * std::sqrt(count));
  const auto range = [&] {
    const std::uint64_t lower = random() % side;
    return Range{lower, lower + 1 + random() % 100};
  };
  std::vector<Extent> all(count);
  RegionIndex index;
  for (int each = 0; each < count; ++each)
    index.insert(each + 1, all[each] = {{1, range()}, {2, range()}});
  std::size_t examined = 0;
  for (int each = 0; each < 500; ++each)
    index.overlapping({{1, range()}, {2, range()}}, {}, &examined);
  return static_cast<double>(examined) / 500;
}

TEST(RegionIndex, TheWorkOfASearchStaysFlatAsRegionsMultiply) {
  const double few = mean_work(1000);
  EXPECT_GT(few, 1);
  EXPECT_LT(mean_work(100'000), 3 * few);
}

}  // namespace
}  // namespace tactus::protocols::hla
