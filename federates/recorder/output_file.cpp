#include "output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace tactus::recorder {

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (access(path_.c_str(), F_OK) == 0) {
    plain_ = std::filesystem::is_regular_file(path_);
    open(0);
    holds_earlier_ = plain_ && std::filesystem::file_size(path_) > 0;
    return;
  }
  const std::filesystem::path folder = std::filesystem::path(path_).parent_path() / ".";
  if (errno != ENOENT) fail();
  if (access(folder.c_str(), W_OK) != 0) fail(errno == ENOENT ? "its folder does not exist" : "");
}

void OutputFile::open(int flags) {
  // Without O_NONBLOCK, a pipe that nobody reads would hang the run.
  flags |= O_CLOEXEC | O_NONBLOCK | (plain_ ? O_RDWR : O_WRONLY);
  descriptor_ = formats::Descriptor(::open(path_.c_str(), flags, 0666));
  if (!descriptor_) fail(errno == ENXIO ? "nobody reads this pipe" : "");
  if (fcntl(descriptor_.get(), F_SETFL, 0) != 0) fail();
  if (plain_ && flock(descriptor_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    fail("a player or another recorder is using it. Give each recorder a file of its own");
  }
}

void OutputFile::append(std::string_view bytes, std::size_t draft) {
  if (!descriptor_) {
    open(O_CREAT);
    holds_earlier_ = true;  // Another run may have made it since the start.
  }
  if (std::exchange(holds_earlier_, false) && ftruncate(descriptor_.get(), 0) != 0) fail();
  if (!plain_) bytes.remove_suffix(std::exchange(draft, 0));
  try {
    write_at(size_, bytes);
  } catch (const std::runtime_error&) {
    // Half a row could pass for a whole one with a shorter number.
    std::ignore = ftruncate(descriptor_.get(), size_);
    throw;
  }
  size_ += static_cast<off_t>(bytes.size() - draft);
}

void OutputFile::prepend(std::string_view bytes) {
  if (size_ == 0) return append(bytes);
  if (!plain_) return;
  off_t end = size_;
  append(bytes);  // If there is no room, nothing has moved yet.
  for (std::string block; end > 0;) {
    block.resize(std::min<off_t>(end, 1 << 20));
    const auto length = static_cast<off_t>(block.size());
    end -= length;
    if (pread(descriptor_.get(), block.data(), block.size(), end) != length) fail();
    write_at(end + static_cast<off_t>(bytes.size()), block);
  }
  write_at(0, bytes);
}

void OutputFile::write_at(off_t position, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = plain_ ? pwrite(descriptor_.get(), bytes.data(), bytes.size(), position)
                                 : write(descriptor_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail();
    bytes.remove_prefix(count);
    position += count;
  }
}

void OutputFile::close() {
  if (::close(descriptor_.release()) != 0) fail();
}

void OutputFile::fail(const std::string& cause) const {
  const std::string why = cause.empty() ? std::strerror(errno) : cause;
  throw std::runtime_error(path_ + ": the recording cannot be written: " + why + ".");
}

}  // namespace tactus::recorder
