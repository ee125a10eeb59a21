#include "archive.hpp"

#include <sys/stat.h>
#include <zip.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include "fault.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

namespace fs = std::filesystem;

using Zip = std::unique_ptr<zip_t, decltype(&zip_discard)>;

constexpr zip_int64_t kMostEntries = 200'000;

struct Entry {
  zip_uint64_t index = 0;
  std::string name;
  zip_uint64_t size = 0;
};

Zip open_archive(const std::string& file) {
  if (fs::is_directory(file)) throw Fault("it is a folder, and an FMU is a zip archive");
  int code = 0;
  Zip zip(zip_open(file.c_str(), ZIP_RDONLY, &code), zip_discard);
  if (zip) return zip;
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  throw Fault("it cannot be read as a zip archive: " + cause);
}

bool leaves_its_folder(const std::string& name) {
  const fs::path path(name);
  const bool has_drive = name.size() > 1 && name[1] == ':';
  return path.is_absolute() || has_drive || std::find(path.begin(), path.end(), "..") != path.end();
}

bool is_link(zip_t* zip, zip_uint64_t index) {
  zip_uint8_t system = 0;
  zip_uint32_t attributes = 0;
  zip_file_get_external_attributes(zip, index, 0, &system, &attributes);
  return (system == ZIP_OPSYS_UNIX || system == ZIP_OPSYS_OS_X) && S_ISLNK(attributes >> 16);
}

Entry checked_entry(zip_t* zip, zip_uint64_t index) {
  zip_stat_t status;
  if (zip_stat_index(zip, index, 0, &status) != 0) {
    throw Fault(std::string("the archive is damaged: ") + zip_strerror(zip));
  }
  Entry entry{index, status.name, status.size};
  std::replace(entry.name.begin(), entry.name.end(), '\\', '/');  // As some Windows tools write.
  if (leaves_its_folder(entry.name)) {
    throw Fault("its entry " + in_quotes(status.name) + " leaves the FMU's folder");
  }
  if (is_link(zip, index)) {
    throw Fault("its entry " + in_quotes(status.name) + " is a link. Pack the file itself");
  }
  return entry;
}

std::vector<Entry> checked_entries(zip_t* zip, double max_megabytes) {
  const zip_int64_t count = zip_get_num_entries(zip, 0);
  if (count > kMostEntries) {
    throw Fault("it has more than " + std::to_string(kMostEntries) + " entries");
  }
  std::vector<Entry> entries;
  double bytes = 0;
  for (zip_int64_t index = 0; index < count; ++index) {
    bytes += static_cast<double>(entries.emplace_back(checked_entry(zip, index)).size);
  }
  if (bytes > max_megabytes * 1e6) {
    throw Fault("it unpacks to " + decimal(std::ceil(bytes / 1e6)) + " MB, and the limit is " +
                decimal(max_megabytes) + " MB. To allow that, raise options.max_megabytes");
  }
  return entries;
}

void extract(zip_t* zip, const Entry& entry, const fs::path& path) {
  const auto fault = [&](const std::string& cause) {
    return Fault("its entry " + in_quotes(entry.name) + " cannot be unpacked: " + cause);
  };
  std::error_code error;
  fs::create_directories(path.parent_path(), error);
  if (error) throw fault(error.message());
  if (!path.has_filename()) return;

  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> from(
      zip_fopen_index(zip, entry.index, 0), zip_fclose);
  if (!from) throw fault(zip_strerror(zip));
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> to(std::fopen(path.c_str(), "wbe"), close);
  if (!to) throw fault(std::strerror(errno));
  fchmod(fileno(to.get()), S_IRWXU);  // An FMU may bring programs, and Windows marks none.

  std::vector<char> buffer(std::min<zip_uint64_t>(entry.size, 1 << 16) + 1);
  zip_uint64_t written = 0;
  while (const zip_int64_t got = zip_fread(from.get(), buffer.data(), buffer.size())) {
    if (got < 0) throw fault(zip_file_strerror(from.get()));
    written += got;
    if (written > entry.size) throw fault("it is larger than the archive says");
    if (std::fwrite(buffer.data(), got, 1, to.get()) != 1) throw fault(std::strerror(errno));
  }
  if (std::fflush(to.get()) != 0) throw fault(std::strerror(errno));
}

void require_description(const std::vector<Entry>& entries) {
  std::string hint;
  for (const Entry& entry : entries) {
    const fs::path path = fs::path(entry.name).lexically_normal();
    if (path == "modelDescription.xml") return;
    if (path.filename() != "modelDescription.xml") continue;
    hint = " at its top, but " + in_quotes(entry.name) + ". Pack what is in that folder";
  }
  throw Fault("it has no modelDescription.xml" + hint);
}

}  // namespace

void unpack(const std::string& file, const fs::path& folder, double max_megabytes) {
  const Zip zip = open_archive(file);
  const std::vector<Entry> entries = checked_entries(zip.get(), max_megabytes);
  require_description(entries);
  for (const Entry& entry : entries) extract(zip.get(), entry, folder / entry.name);
}

}  // namespace tactus::fmu
