// Cells that apply operators, instance by instance.
#pragma once

#include <vector>

#include "protocols/termination/cell.hpp"
#include "protocols/termination/scalar.hpp"

namespace tactus::protocols::expressions {

CellPointer unary_cell(Unary op, CellPointer operand);

// Applies an operator between each two operands, from the left. The operands that do not have a
// single value have one width.
CellPointer chain_cell(std::vector<CellPointer> operands, std::vector<Binary> operators);

}  // namespace tactus::protocols::expressions
