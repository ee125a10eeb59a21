// What a launcher tells a federate through its environment.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

#include "protocols/messages/joining.hpp"
#include "protocols/wire/keys.hpp"

namespace tactus::detail {

// Empty if it is not set.
inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

// In seconds. Throws protocols::TimeError.
inline double join_timeout_or(double usual) {
  const std::string text = environment("TACTUS_JOIN_TIMEOUT");
  try {
    return text.empty() ? usual : protocols::Decimal::parse(text).seconds();
  } catch (const protocols::TimeError& error) {
    throw protocols::TimeError(std::string("TACTUS_JOIN_TIMEOUT: ") + error.what());
  }
}

// Throws wire::KeyError. A file is taken whoever's it is, and the RTI is the judge of that.
inline std::optional<wire::Keys> keys_for(const protocols::Hello& hello) {
  const std::string path = environment("TACTUS_KEYS");
  if (path.empty()) return std::nullopt;
  std::error_code unknown;
  const bool chooses = !hello.names.empty() && std::filesystem::is_directory(path, unknown);
  return wire::read_keys(path, chooses ? wire::holder_for(hello.names.front()) : "");
}

// Only the RTI that the environment names is shown the run's name and token.
inline protocols::Hello hello_to(const std::string& address) {
  protocols::Hello hello;
  hello.wants_lane = true;
  if (address == environment("TACTUS_RTI")) {
    hello.federation = environment("TACTUS_FEDERATION");
    hello.token = environment("TACTUS_TOKEN");
  }
  return hello;
}

}  // namespace tactus::detail
