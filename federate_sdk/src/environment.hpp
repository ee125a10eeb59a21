// What a launcher tells a federate through its environment.
#pragma once

#include <cstdlib>
#include <string>

#include "protocols/messages/joining.hpp"

namespace tactus::detail {

// Empty if it is not set.
inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

// Only the RTI that the environment names is shown the run's name and token.
inline protocols::Hello hello_to(const std::string& address) {
  protocols::Hello hello;
  if (address == environment("TACTUS_RTI")) {
    hello.federation = environment("TACTUS_FEDERATION");
    hello.token = environment("TACTUS_TOKEN");
  }
  return hello;
}

}  // namespace tactus::detail
