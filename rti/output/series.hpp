// An attribute or a topic that [record] names.
#pragma once

#include <cstdint>
#include <set>
#include <string>

namespace tactus::rti {

struct Series {
  std::uint32_t slot = 0;
  std::string kind;  // "tank", or "torus.server".
  std::string name;
  bool topic = false;
  std::set<std::uint64_t> instances{};  // Empty for all.
};

}  // namespace tactus::rti
