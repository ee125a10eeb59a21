// Finds the regions that overlap one, in time that grows with those nearby and not with all.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "protocols/hla/rti/world.hpp"

namespace tactus::protocols::hla {

// Regions are grouped by their dimensions and, in each, by the power of two above their length. A
// group is a grid with cells of those lengths, which holds each region in the cell of its lower
// corner. So a search looks only at the cells under an extent, and at one more on each lower side.
class RegionIndex {
 public:
  // The extent must stay where and as it is until it is erased.
  void insert(Handle region, const Extent& extent);
  void erase(Handle region, const Extent& extent);

  // Two extents overlap if they share a dimension, and their ranges overlap in all that they share.
  // Where only one has a dimension, the other has that of `defaults`, if any. `examined` counts the
  // regions and cells that were looked at.
  Handles overlapping(const Extent& extent, const Extent& defaults,
                      std::size_t* examined = nullptr) const;

 private:
  using Shape = std::vector<std::pair<Handle, int>>;  // Dimensions, with the bits of their cells.
  using Cell = std::vector<std::uint64_t>;
  using Grid = std::map<Cell, std::map<Handle, const Extent*>>;

  static std::pair<Shape, Cell> place_of(const Extent& extent);

  std::map<Shape, Grid> grids_;
};

}  // namespace tactus::protocols::hla
