// Who sent an event.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tactus {

// A program or an entity. The views last as long as this process's Federate or Model.
struct Id {
  std::string_view federate;
  std::string_view entity_type;  // Empty for a program.
  std::uint64_t number = 0;      // The entity's number, or the program's index.
  bool replicated = false;       // A program of a federate whose count is above 1.

  // "pump", "house[7]" or "torus.server[3]": what `publish_to` takes.
  std::string name() const;
};

}  // namespace tactus
