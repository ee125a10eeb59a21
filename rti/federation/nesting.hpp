// The limit on nesting in a federation file, which bounds the stack of all that walks its settings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "rti/federation/setting.hpp"

namespace tactus::rti {

inline constexpr std::size_t kDeepestSetting = 100;  // Tables and arrays, below the top.

// The first line of TOML whose heading, or whose key and value, alone pass the limit. Ask before
// the library parses it: that sets no limit to the parts of a key, and recurses over them.
std::optional<std::uint32_t> line_nested_too_deep(std::string_view text);

// Both throw Mistake.
void check_nesting(const Setting& setting, std::size_t depth = 0);
[[noreturn]] void refuse_nesting(std::string_view origin);

}  // namespace tactus::rti
