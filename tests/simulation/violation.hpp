// How a simulated run ends when the product breaks a rule that the test watches.
#pragma once

#include <stdexcept>

namespace tactus::simulation {

class Violation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* rule) {
  if (!holds) throw Violation(rule);
}

}  // namespace tactus::simulation
