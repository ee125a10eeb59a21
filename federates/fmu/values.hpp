// Converts between the federation's values and those of an FMU's variables.
#pragma once

#include <tactus/value.hpp>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "description.hpp"

namespace tactus::fmu {

// A variable's elements, row by row, in the one list that suits its kind.
struct Elements {
  std::vector<double> reals;
  std::vector<std::int64_t> wholes;  // Also truth values, and the bits of a UInt64.
  std::vector<std::string> texts;    // Also binaries.
};

struct Setting {
  const Variable* variable = nullptr;
  Elements elements;
};

// Throws Error if the value does not suit the variable.
Elements to_elements(const Variable& variable, ValueView value);
Value to_value(const Variable& variable, const Elements& elements);

// The parts of a table or an array, as ".key" and "[1]"; none for any other value.
std::vector<std::pair<std::string, Value>> parts_of(ValueView value);

}  // namespace tactus::fmu
