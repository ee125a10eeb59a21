#include "protocols/hla/rti/region_index.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace tactus::protocols::hla {
namespace {

// Cells grow fourfold from one group to the next, which keeps the groups few.
int bits_for(Range range) {
  const int bits = static_cast<int>(std::bit_width(range.upper - range.lower - 1));
  return bits + bits % 2;
}

std::uint64_t cell_of(std::uint64_t point, int bits) { return bits >= 64 ? 0 : point >> bits; }

// The least cell of the box that is not below `cell`, or none.
std::optional<std::vector<std::uint64_t>> next_within(std::vector<std::uint64_t> cell,
                                                      const std::vector<std::uint64_t>& low,
                                                      const std::vector<std::uint64_t>& high) {
  std::size_t axis = 0;
  while (axis < cell.size() && cell[axis] >= low[axis] && cell[axis] <= high[axis]) ++axis;
  if (axis < cell.size() && cell[axis] > high[axis]) {
    while (axis > 0 && cell[axis - 1] == high[axis - 1]) --axis;
    if (axis == 0) return std::nullopt;
    ++cell[axis - 1];
  }
  for (; axis < cell.size(); ++axis) cell[axis] = low[axis];
  return cell;
}

const Range* range_in(const Extent& extent, const Extent& defaults, Handle dimension) {
  for (const Extent* each : {&extent, &defaults}) {
    if (const auto found = each->find(dimension); found != each->end()) return &found->second;
  }
  return nullptr;
}

// In no dimension of `a`.
bool never_apart(const Extent& a, const Extent& b, const Extent& defaults) {
  return std::ranges::all_of(a, [&](const auto& each) {
    const Range* other = range_in(b, defaults, each.first);
    return other == nullptr ||
           (each.second.lower < other->upper && other->lower < each.second.upper);
  });
}

}  // namespace

std::pair<RegionIndex::Shape, RegionIndex::Cell> RegionIndex::place_of(const Extent& extent) {
  std::pair<Shape, Cell> place;
  for (const auto& [dimension, range] : extent) {
    place.first.emplace_back(dimension, bits_for(range));
    place.second.push_back(cell_of(range.lower, bits_for(range)));
  }
  return place;
}

void RegionIndex::insert(Handle region, const Extent& extent) {
  const auto [shape, cell] = place_of(extent);
  grids_[shape][cell][region] = &extent;
}

void RegionIndex::erase(Handle region, const Extent& extent) {
  const auto [shape, cell] = place_of(extent);
  Grid& grid = grids_[shape];
  grid[cell].erase(region);
  if (grid[cell].empty()) grid.erase(cell);
  if (grid.empty()) grids_.erase(shape);
}

Handles RegionIndex::overlapping(const Extent& extent, const Extent& defaults,
                                 std::size_t* examined) const {
  Handles found;
  std::size_t looks = 0;
  const bool meets_a_default =
      std::ranges::any_of(extent, [&](const auto& each) { return defaults.contains(each.first); });
  for (const auto& [shape, grid] : grids_) {
    Cell low(shape.size(), 0);
    Cell high(shape.size(), std::numeric_limits<std::uint64_t>::max());
    bool shared = meets_a_default;
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
      const auto [dimension, bits] = shape[axis];
      const Range* range = range_in(extent, defaults, dimension);
      if (range == nullptr) continue;
      shared = true;
      low[axis] = std::max<std::uint64_t>(cell_of(range->lower, bits), 1) - 1;
      high[axis] = cell_of(range->upper - 1, bits);
    }
    for (auto at = shared ? grid.lower_bound(low) : grid.end(); at != grid.end(); ++looks) {
      const auto next = next_within(at->first, low, high);
      if (!next) break;
      if (*next != at->first) {
        at = grid.lower_bound(*next);
        continue;
      }
      for (const auto& [region, other] : at->second) {
        if (never_apart(extent, *other, defaults) && never_apart(*other, extent, defaults))
          found.insert(region);
      }
      looks += (at++)->second.size();
    }
  }
  if (examined != nullptr) *examined += looks;
  return found;
}

}  // namespace tactus::protocols::hla
