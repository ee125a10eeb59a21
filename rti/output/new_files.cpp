#include "rti/output/new_files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <sstream>

#include "rti/federation/federation.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// What was there stays until the new text is whole.
void replace_file(const fs::path& file, const NewFile& wanted) {
  const fs::path draft = fmt::format("{}.{}.new", file.string(), getpid());
  std::error_code ignored;
  fs::create_directories(file.parent_path(), ignored);
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, wanted.mode);
  if (descriptor >= 0) {
    errno = ENOSPC;  // A short write sets none.
    const bool whole =
        write(descriptor, wanted.text.data(), wanted.text.size()) == std::ssize(wanted.text);
    if (close(descriptor) == 0 && whole && std::rename(draft.c_str(), file.c_str()) == 0) return;
  }
  const std::string cause = std::strerror(errno);
  fs::remove(draft, ignored);
  throw Mistake(fmt::format("cannot write {}: {}", file.string(), cause));
}

}  // namespace

std::string contents_of(const fs::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream)
    throw Mistake(fmt::format("cannot read {}: {}", file.string(), std::strerror(errno)));
  std::ostringstream text;
  text << stream.rdbuf();
  return std::move(text).str();
}

void write_files(const fs::path& folder, const NewFiles& files, bool replaces,
                 const std::string& remedy) {
  for (const NewFile& each : files) {
    const fs::path file = folder / each.name;
    std::error_code unknown;
    if (!replaces && fs::exists(file, unknown) && contents_of(file) != each.text)
      throw Mistake(fmt::format("{} exists. {}", file.string(), remedy));
  }
  for (const NewFile& each : files) replace_file(folder / each.name, each);
}

}  // namespace tactus::rti
