#include "rti/hla/save_folder.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <fstream>
#include <iterator>

#include "protocols/engine/digest.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

std::string escaped(const std::string& name) {
  std::string text;
  for (const unsigned char letter : name) {
    const bool plain = absl::ascii_isalnum(letter) || letter == '-' || letter == '_';
    text += plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
  }
  return text.empty() ? "%" : text;
}

std::string header_of(std::string_view bytes) {
  return fmt::format("Tactus HLA save\n{:016x}", protocols::hash_bytes(bytes, 0));
}

}  // namespace

fs::path SaveFolder::file_of(const std::string& execution, const std::string& label) const {
  return folder_ / escaped(execution) / (escaped(label) + ".save");
}

void SaveFolder::store(const std::string& execution, const std::string& label,
                       std::string_view bytes) {
  const fs::path file = file_of(execution, label);
  const std::string draft = fmt::format("{}.{}", file.string(), getpid());
  fs::create_directories(file.parent_path());
  const std::string header = header_of(bytes);
  std::FILE* out = std::fopen(draft.c_str(), "wbe");
  const bool written = out != nullptr && std::fputs(header.c_str(), out) >= 0 &&
                       std::fwrite(bytes.data(), 1, bytes.size(), out) == bytes.size() &&
                       std::fflush(out) == 0 && fsync(fileno(out)) == 0 &&
                       std::rename(draft.c_str(), file.c_str()) == 0;
  const int error = errno;
  if (out != nullptr) std::fclose(out);
  if (written) return;
  std::remove(draft.c_str());
  throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), std::strerror(error)));
}

std::string SaveFolder::load(const std::string& execution, const std::string& label) {
  const fs::path file = file_of(execution, label);
  std::ifstream in(file, std::ios::binary);
  if (!in)
    throw std::runtime_error(
        fmt::format("cannot read {}: {}", file.string(), std::strerror(errno)));
  const std::string whole(std::istreambuf_iterator<char>(in), {});
  std::string bytes = whole.substr(std::min(whole.size(), header_of("").size()));
  if (!whole.starts_with(header_of(bytes)))
    throw std::runtime_error(file.string() + " is damaged, or is no save");
  return bytes;
}

}  // namespace tactus::rti
