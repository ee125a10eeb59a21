// The one exception of the adapter's own parts.
#pragma once

#include <stdexcept>

namespace tactus::fmu {

// Something wrong with the FMU or with what it is given. Before time starts it is reported as a
// mistake, and later as a model's error at the current tag.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tactus::fmu
