// Turns a parsed expression into a tree of cells, for one federation's kinds and resolution.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocols/termination/cell.hpp"
#include "protocols/termination/evaluator.hpp"

namespace tactus::protocols::expressions {

class Observer;

// Where an attribute's changes enter a tree.
struct Inlet {
  Binding binding;
  std::optional<std::uint64_t> only;  // The one instance that the cell shows, if not all.
  Source* cell = nullptr;
  Observer* observer = nullptr;  // In place of a cell.
};

// A cell with a value for each instance of a creatable kind, which must widen when one appears.
struct Roll {
  std::uint32_t kind = 0;
  Source* cell = nullptr;
  bool marks_presence = false;  // It is no attribute, but true for each instance that exists.
};

// All pointers lead into `root`.
struct Compiled {
  CellPointer root;
  std::vector<Inlet> inlets;
  std::vector<Roll> rolls;
  std::vector<Recorder*> recorders;   // Each comes after those below it.
  std::vector<Ticks> turning_points;  // Of the comparisons of `now` with a constant.
  bool moves_with_time = false;       // Whether the value can change at any tick at all.
  bool samples_time = false;          // Whether the operand of a recorder can.
  std::optional<std::uint32_t> over;  // The kind for whose instances the root has values.
};

// If `per_instance`, the expression may be one that an aggregate could run over. Throws
// ExpressionError.
Compiled compile(const Expression& expression, const Binder& bind, const Chronology& chronology,
                 bool per_instance);

}  // namespace tactus::protocols::expressions
