// A secret that nobody can guess.
#pragma once

#include <fmt/core.h>

#include <random>
#include <string>

namespace tactus::rti {

inline std::string new_token() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

}  // namespace tactus::rti
