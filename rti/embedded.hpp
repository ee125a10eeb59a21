// Files that are built into the command, by their paths below rti/. cmake/Embed.cmake defines them.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace tactus::rti {

const std::map<std::string, std::string_view>& embedded_files();

inline std::string_view embedded_file(const std::string& path) { return embedded_files().at(path); }

}  // namespace tactus::rti
