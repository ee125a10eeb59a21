// Cells that reduce all elements of all instances to one number.
#pragma once

#include "protocols/termination/cell.hpp"
#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols::expressions {

// A change of one instance costs O(1), or O(log n) under min and max.
CellPointer aggregate_cell(Aggregate aggregate, CellPointer operand);

}  // namespace tactus::protocols::expressions
