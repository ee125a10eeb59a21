// Arithmetic on values of any numeric type, element by element.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tactus/value.hpp"

namespace tactus::detail {

struct Numbers {
  Type type = Type::number;  // Or vector, or complex.
  std::vector<double> parts;

  // None unless the value is a number, an array of numbers or a complex number.
  static std::optional<Numbers> of(ValueView value);

  Value value() const;
  bool has_shape_of(const Numbers& other) const {
    return type == other.type && parts.size() == other.parts.size();
  }
  // For messages: "a vector of 3".
  std::string shape() const;
};

// The greatest difference of two values' elements. It is 0 for equal bytes, and none for other
// values that cannot be subtracted.
std::optional<double> difference(ValueView a, ValueView b);

}  // namespace tactus::detail
