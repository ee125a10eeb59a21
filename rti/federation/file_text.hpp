// Loads a federation file as UTF-8, and explains what editors do to plain text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace tactus::rti {

// The file's text, less any byte-order mark. Throws Mistake if it is unreadable, empty or not
// UTF-8.
std::string load_text(const std::filesystem::path& file);

// A sentence, to follow another, on a character of `text` that passes for a space, a quote or a
// minus sign. Nothing if there is none.
std::string lookalike_advice(std::string_view text);

}  // namespace tactus::rti
