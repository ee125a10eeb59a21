// Owned file descriptors, and pipes of them.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <system_error>
#include <utility>

namespace tactus::stdio {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  int get() const { return number_; }
  void close() {
    if (number_ >= 0) ::close(std::exchange(number_, -1));
  }
  void stop_blocking() const { fcntl(number_, F_SETFL, O_NONBLOCK); }

  // Whether a read would return at once. A signal cuts the wait short.
  bool readable_within(std::chrono::milliseconds patience) const {
    pollfd polled{number_, POLLIN, 0};
    return poll(&polled, 1, static_cast<int>(patience.count())) > 0;
  }
  // What is in a pipe, from either end.
  std::size_t unread_bytes() const {
    int count = 0;
    ioctl(number_, FIONREAD, &count);
    return count;
  }

 private:
  int number_;
};

struct Pipe {
  Descriptor reader;
  Descriptor writer;
};

inline Pipe open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot create a pipe");
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

}  // namespace tactus::stdio
