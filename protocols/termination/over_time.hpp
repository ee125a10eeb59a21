// Cells for the functions over time.
#pragma once

#include <memory>

#include "protocols/termination/cell.hpp"
#include "protocols/termination/syntax_tree.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::protocols::expressions {

// The node's function, for each instance and each element apart. The operand is taken to hold its
// value from one recorded instant to the next.
std::unique_ptr<Recorder> over_time_cell(const Node& node, CellPointer operand,
                                         const Resolution& resolution);

// The operand as it was `delay` earlier, and unknown before that.
std::unique_ptr<Recorder> delay_cell(CellPointer operand, Ticks delay);

}  // namespace tactus::protocols::expressions
