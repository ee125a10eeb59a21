#include "rti/observation/contact.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <set>

#include "protocols/wire/address.hpp"
#include "rti/federation/federation.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

constexpr const char* kContactFile = "contact";

bool is_locked(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0 && errno == EACCES)
    throw Mistake(fmt::format("{} is of another user's run", file.parent_path().string()));
  if (descriptor < 0) return false;
  const bool locked = flock(descriptor, LOCK_SH | LOCK_NB) != 0;
  close(descriptor);
  return locked;
}

}  // namespace

ContactFile::ContactFile(const fs::path& run_folder, const Contact& contact)
    : path_(run_folder / kContactFile) {
  const fs::path draft = run_folder / ".contact";
  std::error_code ignored;
  fs::remove(draft, ignored);
  descriptor_ = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor_ < 0) return;
  flock(descriptor_, LOCK_EX);
  const std::string keys = contact.keys.empty() ? "" : fs::absolute(contact.keys).string();
  dprintf(descriptor_, "%s\n%s\n%s\n%s", wire::host_name().c_str(), contact.address.c_str(),
          contact.token.c_str(), keys.c_str());
  fs::rename(draft, path_, ignored);
}

ContactFile::~ContactFile() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());
  close(descriptor_);
}

void ContactFile::withdraw() const {
  std::error_code ignored;
  fs::resize_file(path_, 0, ignored);
}

bool is_going_on(const fs::path& run_folder) { return is_locked(run_folder / kContactFile); }

bool is_withdrawn(const Contact& contact) {
  if (contact.run_folder.empty()) return false;
  std::error_code missing;
  return fs::file_size(contact.run_folder / kContactFile, missing) == 0 || missing;
}

std::optional<Contact> contact_in(const fs::path& run_folder) {
  if (!is_going_on(run_folder)) return std::nullopt;
  std::ifstream file(run_folder / kContactFile);
  Contact contact;
  std::string host;
  std::string keys;
  for (std::string* line : {&host, &contact.address, &contact.token}) std::getline(file, *line);
  std::getline(file, keys, '\0');
  if (contact.address.empty()) return std::nullopt;
  contact.keys = keys;
  contact.run_folder = run_folder;
  if (host == wire::host_name()) {
    contact.address = wire::at_host(contact.address, "127.0.0.1");
  } else if (wire::names_this_host(contact.address)) {
    throw Mistake(fmt::format("{} is running on {}, and can be reached only from there",
                              run_folder.string(), host));
  } else {
    contact.address = wire::at_host(contact.address, host);
  }
  return contact;
}

fs::path find_live_run(const fs::path& named) {
  fs::path top = named.empty() ? "runs" : named;
  if (is_going_on(top)) return top;
  std::set<std::string> live;
  for (const fs::path& folder : run_folders_in(top)) {
    if (is_going_on(folder)) live.insert(folder);
  }
  if (live.size() == 1) return *live.begin();
  if (live.empty()) {
    throw Mistake(fmt::format("no run is going on in {}.{}", top.string(),
                              named.empty() ? " Name its folder, or give --rti" : ""));
  }
  throw Mistake(fmt::format("several runs are going on. Name one of: {}", fmt::join(live, ", ")));
}

}  // namespace tactus::rti
