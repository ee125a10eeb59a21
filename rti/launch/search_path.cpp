#include "rti/launch/search_path.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "rti/launch/launcher.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// The files that execvp would try, in its order.
std::vector<fs::path> candidates(const std::string& program, const fs::path& folder) {
  if (program.empty()) return {};
  if (program.find('/') != std::string::npos) return {folder / program};
  std::vector<fs::path> files;
  const std::string path = search_path();
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find(':', start), path.size());
    files.push_back(folder / path.substr(start, end - start) / program);
    start = end + 1;
  }
  return files;
}

}  // namespace

fs::path program_folder() { return fs::read_symlink("/proc/self/exe").parent_path(); }

std::string search_path() {
  const char* path = std::getenv("PATH");
  return program_folder().string() + ":" +
         (path == nullptr || *path == '\0' ? "/usr/local/bin:/usr/bin:/bin" : path);
}

std::optional<std::string> why_not_executable(const std::string& program, const fs::path& folder) {
  bool found = false;
  for (const fs::path& file : candidates(program, folder)) {
    std::error_code ignored;
    const fs::file_status status = fs::status(file, ignored);
    if (fs::is_regular_file(status) && faccessat(AT_FDCWD, file.c_str(), X_OK, AT_EACCESS) == 0) {
      return std::nullopt;
    }
    found |= fs::exists(status);
  }
  return found ? "is not executable" : "is not found";
}

}  // namespace tactus::rti
