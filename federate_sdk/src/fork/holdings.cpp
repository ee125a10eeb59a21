#include "federate_sdk/src/fork/holdings.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <utility>

#include "protocols/wire/address.hpp"

namespace tactus::detail {
namespace {

constexpr unsigned kExiting = 4;  // The kernel's PF_EXITING.
constexpr const char* kThreads =
    "has a second thread, and a snapshot keeps only one. If it is a library's, such as NumPy's, "
    "try OPENBLAS_NUM_THREADS=1 or OMP_NUM_THREADS=1";

std::string target_of(int descriptor) {
  std::error_code ignored;
  return std::filesystem::read_symlink(fmt::format("/proc/self/fd/{}", descriptor), ignored);
}

std::optional<std::string> objection_to_children() {
  siginfo_t child{};
  if (waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) != 0) return std::nullopt;
  return "has a child process, which a snapshot cannot bring back";
}

std::optional<std::string> objection_to_mappings() {
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::string range, rights, offset, device, inode, name;
    std::getline(
        std::istringstream(line) >> range >> rights >> offset >> device >> inode >> std::ws, name);
    if (rights.size() == 4 && rights[1] == 'w' && rights[3] == 's' &&
        !name.starts_with(fmt::format("/memfd:{} ", wire::kNameOfLanes))) {
      return fmt::format("writes to shared memory ({}), which a snapshot does not copy", name);
    }
  }
  return std::nullopt;
}

std::vector<int> open_descriptors() {
  std::vector<int> descriptors;
  DIR* folder = opendir("/proc/self/fd");
  if (folder == nullptr) return descriptors;
  while (const dirent* entry = readdir(folder)) {
    const auto descriptor = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
    if (entry->d_name[0] != '.' && descriptor != dirfd(folder)) descriptors.push_back(descriptor);
  }
  closedir(folder);
  std::ranges::sort(descriptors);
  return descriptors;
}

// One that has been joined may still be listed, as exiting.
int count_threads() {
  int threads = 0;
  std::error_code ignored;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task", ignored)) {
    std::string line, skipped;
    if (!std::getline(std::ifstream(task.path() / "stat"), line)) continue;
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    for (int field = 0; field < 6; ++field) fields >> skipped;
    unsigned flags = 0;
    fields >> flags;
    if ((flags & kExiting) == 0) ++threads;
  }
  return threads;
}

}  // namespace

Footprint Footprint::now() { return {open_descriptors(), count_threads()}; }

Footprint Footprint::less(const Footprint& other) const {
  Footprint rest{{}, threads - other.threads};
  std::ranges::set_difference(descriptors, other.descriptors, std::back_inserter(rest.descriptors));
  return rest;
}

std::optional<std::string> Holdings::take_stock(const Footprint& own) {
  own_ = own.descriptors;
  if (own.threads > 1) return kThreads;
  if (auto objection = objection_to_children()) return objection;
  if (auto objection = objection_to_mappings()) return objection;
  return list_files(own_);
}

void Holdings::close_all_others(int line) const {
  for (const int descriptor : open_descriptors()) {
    if (descriptor != line && !std::ranges::binary_search(own_, descriptor)) close(descriptor);
  }
}

std::optional<std::string> Holdings::list_files(const std::vector<int>& descriptors) {
  std::fflush(nullptr);
  files_.clear();
  for (const int descriptor : descriptors) {
    struct stat status{};
    const bool is_log = descriptor == STDOUT_FILENO || descriptor == STDERR_FILENO;
    if (is_log || fstat(descriptor, &status) != 0) continue;
    if (S_ISREG(status.st_mode)) {
      const bool writable = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
      files_[descriptor] = {status.st_ino, writable, lseek(descriptor, 0, SEEK_CUR)};
    } else if (descriptor != STDIN_FILENO &&
               (S_ISSOCK(status.st_mode) || S_ISFIFO(status.st_mode))) {
      return fmt::format("has a {} open, and what passes through one cannot be taken back",
                         S_ISSOCK(status.st_mode) ? "socket" : "pipe");
    }
  }
  return std::nullopt;
}

std::optional<std::string> Holdings::review(int line, bool may_have_written) {
  struct stat tasks{};
  const bool several = stat("/proc/self/task", &tasks) == 0 && tasks.st_nlink > 3;
  if (several && count_threads() > 1) return kThreads;
  if (auto objection = objection_to_children()) return objection;
  std::vector<int> descriptors = open_descriptors();
  std::erase(descriptors, line);
  const std::map<int, File> before = std::exchange(files_, {});
  if (auto objection = list_files(descriptors)) return objection;
  for (const auto& [descriptor, file] : files_) {
    if (!file.writable) continue;
    const auto known = before.find(descriptor);
    if (known == before.end() || known->second.inode != file.inode || !known->second.writable) {
      return fmt::format("has opened {} for writing. Open it before the first advance",
                         target_of(descriptor));
    }
    if (!may_have_written && known->second.place != file.place) {
      return fmt::format("has written to {}, which cannot be taken back. Write in on_commit",
                         target_of(descriptor));
    }
  }
  return std::nullopt;
}

void Holdings::resume() {
  for (auto& [descriptor, file] : files_) {
    file.place =
        file.writable ? lseek(descriptor, 0, SEEK_CUR) : lseek(descriptor, file.place, SEEK_SET);
  }
}

}  // namespace tactus::detail
