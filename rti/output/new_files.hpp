// Files that the command makes for its user to edit.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tactus::rti {

struct NewFile {
  std::filesystem::path name;
  std::string text;
  unsigned mode = 0666;  // Less the umask.
};
using NewFiles = std::vector<NewFile>;

// Unless it `replaces`, it throws Mistake with that `remedy` before it writes any, if one exists
// with another text.
void write_files(const std::filesystem::path& folder, const NewFiles& files, bool replaces,
                 const std::string& remedy);

// Throws Mistake.
std::string contents_of(const std::filesystem::path& file);

}  // namespace tactus::rti
