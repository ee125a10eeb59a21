// Help beyond --help: the manual page, and completion in shells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::rti {

// In roff.
std::string manual_page();

std::string completion_script(const std::string& shell);

// The scripts call `tactus` with this word, and then those that have been typed.
inline constexpr std::string_view kAskForCompletions = "--complete";
// What the last of those may become, one a line. With no line, the shell offers files. Nothing if
// no file fits either, which the exit status tells the scripts.
std::optional<std::string> completions(const std::vector<std::string>& words);

}  // namespace tactus::rti
