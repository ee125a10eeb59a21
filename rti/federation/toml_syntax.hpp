// Parses TOML into settings. Nothing else sees the TOML library.
#pragma once

#include <optional>
#include <string>

#include "rti/federation/setting.hpp"

namespace tactus::rti {

// The top table of `text`, with origins in `file`. Throws Mistake at the first error of syntax.
Setting parse_toml_document(const std::string& text, const std::string& file);

// Nothing unless all of `text` is one TOML value. Each part of the value gets `place`. Throws
// Mistake if it nests too deep.
std::optional<Setting> parse_toml_value(const std::string& text, const Place& place);

}  // namespace tactus::rti
