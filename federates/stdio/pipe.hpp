// Opens pipes, and looks into them.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <system_error>

#include "formats/descriptor.hpp"

namespace tactus::stdio {

using formats::Descriptor;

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

inline void stop_blocking(const Descriptor& end) { fcntl(end.get(), F_SETFL, O_NONBLOCK); }

// Whether a read would return at once. A signal cuts the wait short.
inline bool readable_within(const Descriptor& end, std::chrono::milliseconds patience) {
  pollfd polled{end.get(), POLLIN, 0};
  return poll(&polled, 1, static_cast<int>(patience.count())) > 0;
}

// What is in a pipe, from either end.
inline std::size_t unread_bytes(const Descriptor& end) {
  int count = 0;
  ioctl(end.get(), FIONREAD, &count);
  return count;
}

}  // namespace tactus::stdio
