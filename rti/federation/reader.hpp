// Reads a federation file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "rti/federation/federation.hpp"

namespace tactus::rti {

// A value from the command line that replaces the file's.
struct Override {
  std::string key;    // "federation.until", "torus.params.side".
  std::string value;  // TOML, or else bare text.
  Origin origin;      // "--set torus.count=4", "--sync timewarp".

  // Splits KEY=VALUE as given to --set. Throws Mistake.
  static Override from_assignment(const std::string& assignment);
};

// Later overrides win. Throws one Mistake that lists all that is wrong.
Federation read_federation(const std::filesystem::path& file,
                           const std::vector<Override>& overrides);

// The same for the text of a file in `folder`. Mistakes are said to be in `name`.
Federation read_federation(const std::string& text, const std::filesystem::path& name,
                           const std::filesystem::path& folder,
                           const std::vector<Override>& overrides);

// In seconds, or none if the time is not one of kHeartbeatTimeouts.
std::optional<double> heartbeat_timeout_of(protocols::Decimal time);
inline constexpr const char* kHeartbeatTimeouts = "at least 0.1 s, or 0 for no limit";

}  // namespace tactus::rti
