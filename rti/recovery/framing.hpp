// How a journal's entries lie in the bytes of a segment, and where a torn one ends. It does no I/O.
// docs/recovery.md describes the format.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "rti/recovery/entry_codec.hpp"

namespace tactus::rti {

inline constexpr std::uint32_t kJournalFormat = 1;

// A segment is damaged, or of a later format. The text follows the name of its file and a colon.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  static Unreadable at(std::uint64_t offset, std::string_view why);
};

// Those of one segment.
class Bytes {
 public:
  virtual std::uint64_t size() const = 0;
  // The range lies within the size.
  virtual void read(std::uint64_t offset, std::span<char> into) const = 0;

 protected:
  ~Bytes() = default;
};

class BytesInMemory final : public Bytes {
 public:
  explicit BytesInMemory(std::string_view bytes) : bytes_(bytes) {}
  std::uint64_t size() const override { return bytes_.size(); }
  void read(std::uint64_t offset, std::span<char> into) const override {
    bytes_.copy(into.data(), into.size(), offset);
  }

 private:
  std::string_view bytes_;
};

// What a segment begins with. It takes the place of those from `first` to its own `number`.
std::string segment_head(std::uint32_t number, std::uint32_t first);

// Checksums depend on it, so that a stale or misplaced block fails them.
struct Position {
  std::uint32_t segment = 0;
  std::uint64_t offset = 0;
};

// Entries that are written, checked and lost together.
class Block {
 public:
  Block();

  // Returns whether the block should end here: it is large, or the entry is a mark.
  bool add(const protocols::Entry& entry, EntryEncoder& encoder);
  bool empty() const;
  std::size_t size() const { return bytes_.size(); }

  // The bytes to write. The segment's first `durable` bytes would outlast a power cut by now.
  std::string_view seal(Position place, std::uint64_t durable);

 private:
  std::string bytes_;
};

// What a segment ends with if another follows. That one must have `needed` whole bytes, as they
// hold the checkpoints for which this one was cut.
std::string segment_end(Position place, std::uint64_t needed);

struct Extent {
  std::uint32_t first = 0;
  std::uint64_t whole = 0;  // Its head and its sound blocks. 0 if the head is torn.
  bool ended = false;       // If so, its end follows those.
  std::uint64_t needed = 0;
};

// A power cut may leave anything in place of what was not yet durable, even sound blocks after a
// hole. So a bad block is the tail, unless a later one says that it had been durable. Throws
// Unreadable then.
Extent scan_segment(const Bytes& bytes, std::uint32_t number);

// Holds one block at a time. Throws Unreadable.
class SegmentReader final : public protocols::Journal::Reader {
 public:
  SegmentReader(const Bytes& bytes, std::uint32_t number, std::uint64_t whole);

  std::optional<protocols::Entry> next() override;
  // Where the block of the last entry ends, if that was its last.
  std::optional<std::uint64_t> boundary() const;

 private:
  const Bytes& bytes_;
  Position place_;  // Of the next block.
  std::uint64_t whole_;
  std::vector<std::uint64_t> block_;
  std::span<const std::uint64_t> unread_;
};

}  // namespace tactus::rti
