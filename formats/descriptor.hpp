// The owner of a file descriptor.
#pragma once

#include <unistd.h>

#include <utility>

namespace tactus::formats {

// It takes what `open` and its kin return, so a negative number is none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    const Descriptor old(std::exchange(number_, other.release()));
    return *this;
  }
  ~Descriptor() { close(); }

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

  void close() {
    if (number_ >= 0) ::close(release());
  }
  // Leaves it open, for the caller to close.
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

}  // namespace tactus::formats
