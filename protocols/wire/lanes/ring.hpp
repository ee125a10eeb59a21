// A stream of bytes from one process to another, through memory that both have mapped.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace tactus::wire {

inline constexpr std::size_t kCacheLine = 64;

// It begins as zeros. Each count is changed by one end alone, after the bytes that it covers, so a
// process that is killed leaves nothing half done. Each end keeps its own count to itself too, and
// so stays within the memory whatever the other writes there.
struct Ring {
  static constexpr std::size_t kCapacity = std::size_t{128} << 10;

  alignas(kCacheLine) std::atomic<std::uint64_t> written;
  alignas(kCacheLine) std::atomic<std::uint64_t> read;
  std::atomic<std::uint8_t> wants_room;
  alignas(kCacheLine) std::array<char, kCapacity> bytes;
};

class RingWriter {
 public:
  explicit RingWriter(Ring& ring) : ring_(ring) {}

  // Returns how many fitted. The reader sees them after `publish`.
  std::size_t write(std::string_view bytes) {
    if (room() < bytes.size()) read_ = ring_.read;
    if (room() < bytes.size()) {
      // Either the reader sees the wish, or this sees what it has read since.
      ring_.wants_room = 1;
      read_ = ring_.read;
    }
    bytes = bytes.substr(0, room());
    const std::size_t at = written_ % Ring::kCapacity;
    const std::size_t first = bytes.copy(&ring_.bytes[at], Ring::kCapacity - at);
    if (first < bytes.size()) bytes.substr(first).copy(ring_.bytes.data(), bytes.size());
    written_ += bytes.size();
    return bytes.size();
  }

  // False if there was nothing new.
  bool publish() {
    if (published_ == written_) return false;
    ring_.written = published_ = written_;
    return true;
  }

  // After a write that fell short: it is worth another, if only to renew a wish that was answered.
  bool has_gained_room() const { return ring_.read != read_ || ring_.wants_room == 0; }

 private:
  std::size_t room() const { return Ring::kCapacity - std::min(written_ - read_, Ring::kCapacity); }

  Ring& ring_;
  std::uint64_t written_ = 0;
  std::uint64_t published_ = 0;
  std::uint64_t read_ = 0;  // When it last looked.
};

class RingReader {
 public:
  explicit RingReader(Ring& ring) : ring_(ring) {}

  // More than the capacity only if somebody has written over the count.
  std::size_t unread() const { return ring_.written - read_; }

  // Appends `size` of the unread bytes. True if the writer waits to hear of the room.
  bool read(std::size_t size, std::string& into) {
    const std::size_t at = read_ % Ring::kCapacity;
    const std::size_t first = std::min(size, Ring::kCapacity - at);
    into.append(&ring_.bytes[at], first);
    if (first < size) into.append(ring_.bytes.data(), size - first);
    ring_.read = read_ += size;
    return ring_.wants_room != 0 && ring_.wants_room.exchange(0) != 0;
  }

 private:
  Ring& ring_;
  std::uint64_t read_ = 0;
};

}  // namespace tactus::wire
