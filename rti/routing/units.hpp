// Finds how a value in one unit becomes a value in another. Nothing else sees UDUNITS-2.
#pragma once

#include <stdexcept>
#include <string>

namespace tactus::rti {

// value x scale + offset.
struct UnitChange {
  double scale = 1;
  double offset = 0;

  friend bool operator==(const UnitChange&, const UnitChange&) = default;
};

// The text is one or more whole sentences, less the first capital.
class UnitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// No change if the texts are equal or one is empty, whatever they mean. Throws UnitError. For one
// thread only, as the library is.
UnitChange unit_change(const std::string& from, const std::string& to);

}  // namespace tactus::rti
