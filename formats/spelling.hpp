// Suggestions for misspelt names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::formats {

// The known name that takes the fewest edits to reach from `name`; none only if none is known.
std::optional<std::string> nearest(std::string_view name, const std::vector<std::string>& known);

// Whether `name` is close enough to `known` to be a slip of the fingers.
bool looks_like(std::string_view name, std::string_view known);

// ` Did you mean "level"?`, to follow a sentence, or nothing if no name is known.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

}  // namespace tactus::formats
