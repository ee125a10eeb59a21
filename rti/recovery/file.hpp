// The little of POSIX files that a journal needs. Every failure throws, and names the file.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>

#include "rti/recovery/framing.hpp"

namespace tactus::rti {

class File final : public Bytes {
 public:
  File(std::filesystem::path path, int flags)
      : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
    require(descriptor_ >= 0, "open");
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { close(descriptor_); }

  const std::filesystem::path& path() const { return path_; }

  std::uint64_t size() const override {
    const off_t size = lseek(descriptor_, 0, SEEK_END);
    require(size >= 0, "read");
    return size;
  }

  void read(std::uint64_t offset, std::span<char> into) const override {
    while (!into.empty()) {
      const ssize_t got = pread(descriptor_, into.data(), into.size(), static_cast<off_t>(offset));
      if (got < 0 && errno == EINTR) continue;
      if (got == 0) errno = ENODATA;
      require(got > 0, "read");
      into = into.subspan(got);
      offset += got;
    }
  }

  void write(std::uint64_t offset, std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t put =
          pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
      if (put < 0 && errno == EINTR) continue;
      require(put >= 0, "write");
      bytes.remove_prefix(put);
      offset += put;
    }
  }

  void truncate(std::uint64_t size) const {
    require(ftruncate(descriptor_, static_cast<off_t>(size)) == 0, "write");
  }

  // Some file systems cannot do it for a folder.
  void sync() const { require(fsync(descriptor_) == 0 || errno == EINVAL, "write"); }

  void rename(std::filesystem::path path) {
    require(::rename(path_.c_str(), path.c_str()) == 0, "rename");
    path_ = std::move(path);
  }

  // False if another process has it. Unlike flock's, this lock is not passed on by a fork.
  bool try_lock() const {
    if (lockf(descriptor_, F_TLOCK, 0) == 0) return true;
    require(errno == EACCES || errno == EAGAIN, "lock");
    return false;
  }

 private:
  void require(bool done, const char* verb) const {
    if (done) return;
    const std::string cause = errno == ENOSPC ? "the disk is full" : std::strerror(errno);
    throw std::runtime_error(std::string("cannot ") + verb + " " + path_.string() + ": " + cause);
  }

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace tactus::rti
