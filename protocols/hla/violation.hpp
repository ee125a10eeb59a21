// How an HLA service fails.
#pragma once

#include <stdexcept>
#include <string>

namespace tactus::protocols::hla {

class Violation : public std::runtime_error {
 public:
  Violation(const std::string& exception, const std::string& cause)
      : std::runtime_error(cause), exception_(exception) {}

  // The name of the standard's exception, such as "AttributeNotOwned".
  std::string exception() const { return exception_.what(); }

 private:
  std::runtime_error exception_;  // Unlike a string, it is copied without throwing.
};

}  // namespace tactus::protocols::hla
