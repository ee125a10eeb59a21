#include "rti/recovery/framing.hpp"

#include <fmt/core.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "protocols/wire/codec.hpp"

namespace tactus::rti {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kWord = sizeof(std::uint64_t);
// A resumed run has a reader, and so a block, for each process.
constexpr std::size_t kLargeBlock = std::size_t{64} << 10;

constexpr auto kMagic = std::to_array("Tactus journal\n");
constexpr auto kEntries = std::bit_cast<std::uint64_t>(std::to_array("entries"));
constexpr auto kEnd = std::bit_cast<std::uint64_t>(std::to_array("the end"));

// It stays the same in every format.
struct SegmentHead {
  std::array<char, kMagic.size()> magic = kMagic;
  std::uint32_t format = kJournalFormat;
  std::uint32_t first = 0;
  std::uint64_t check = 0;
};

struct BlockHead {
  std::uint64_t kind = 0;
  std::uint64_t size = 0;     // Of the entries.
  std::uint64_t durable = 0;  // In a segment's end, this is of the next segment.
  std::uint64_t sum = 0;      // Of the entries.
  std::uint64_t check = 0;
};

template <class Head>
std::uint64_t check_of(const Head& head, Position place) {
  return XXH3_64bits_withSeed(&head, sizeof head - sizeof head.check,
                              (std::uint64_t{place.segment} << 40) + place.offset);
}

template <class Head>
std::string bytes_of(Head head, Position place) {
  head.check = check_of(head, place);
  return {reinterpret_cast<const char*>(&head), sizeof head};
}

template <class Head>
std::optional<Head> head_at(const Bytes& bytes, Position place) {
  Head head;
  if (place.offset + sizeof head > bytes.size()) return std::nullopt;
  bytes.read(place.offset, {reinterpret_cast<char*>(&head), sizeof head});
  return head.check == check_of(head, place) ? std::optional(head) : std::nullopt;
}

void read_words(const Bytes& bytes, std::uint64_t offset, std::uint64_t size,
                std::vector<std::uint64_t>& words) {
  words.resize(size / kWord);
  bytes.read(offset, {reinterpret_cast<char*>(words.data()), words.size() * kWord});
}

// If there is a sound one, reads it and moves `place` past it.
bool read_block(const Bytes& bytes, Position& place, std::vector<std::uint64_t>& words) {
  const auto head = head_at<BlockHead>(bytes, place);
  const std::uint64_t start = place.offset + sizeof(BlockHead);
  if (!head || head->kind != kEntries || head->size % kWord != 0 ||
      head->size > bytes.size() - start) {
    return false;
  }
  read_words(bytes, start, head->size, words);
  if (XXH3_64bits(words.data(), head->size) != head->sum) return false;
  place.offset = start + head->size;
  return true;
}

bool had_been_durable(const Bytes& bytes, Position bad) {
  std::vector<std::uint64_t> words;
  for (std::uint64_t offset = bad.offset; offset < bytes.size(); offset += kLargeBlock) {
    read_words(bytes, offset, std::min<std::uint64_t>(kLargeBlock, bytes.size() - offset), words);
    for (std::size_t index = 0; index < words.size(); ++index) {
      if (words[index] != kEntries) continue;
      const auto head = head_at<BlockHead>(bytes, {bad.segment, offset + index * kWord});
      if (head && head->durable > bad.offset) return true;
    }
  }
  return false;
}

}  // namespace

Unreadable Unreadable::at(std::uint64_t offset, std::string_view why) {
  Unreadable error(fmt::format("the journal is damaged at byte {}: {}", offset, why));
  return error;
}

std::string segment_head(std::uint32_t number, std::uint32_t first) {
  return bytes_of(SegmentHead{.first = first}, {number, 0});
}

std::string segment_end(Position place, std::uint64_t needed) {
  return bytes_of(BlockHead{.kind = kEnd, .durable = needed}, place);
}

Block::Block() {
  bytes_.reserve(kLargeBlock + kLargeBlock / 2);
  bytes_.resize(sizeof(BlockHead));
}

bool Block::add(const protocols::Entry& entry, EntryEncoder& encoder) {
  encoder.append(bytes_, entry);
  return bytes_.size() >= kLargeBlock || std::holds_alternative<protocols::entry::Mark>(entry);
}

bool Block::empty() const { return bytes_.size() == sizeof(BlockHead); }

std::string_view Block::seal(Position place, std::uint64_t durable) {
  const std::string_view entries = std::string_view(bytes_).substr(sizeof(BlockHead));
  const BlockHead head{kEntries, entries.size(), durable,
                       XXH3_64bits(entries.data(), entries.size())};
  bytes_of(head, place).copy(bytes_.data(), sizeof head);
  return bytes_;
}

Extent scan_segment(const Bytes& bytes, std::uint32_t number) {
  Extent extent;
  Position place{number, 0};
  if (const auto head = head_at<SegmentHead>(bytes, place); head && head->magic == kMagic) {
    if (head->format != kJournalFormat) {
      throw Unreadable(
          fmt::format("the journal has format {}, and this Tactus reads only up to {}. Use the "
                      "version that wrote it, or a later one",
                      head->format, kJournalFormat));
    }
    extent.first = head->first;
    place.offset = sizeof(SegmentHead);
    for (std::vector<std::uint64_t> words; read_block(bytes, place, words);) {
    }
    extent.whole = place.offset;
    if (const auto end = head_at<BlockHead>(bytes, place); end && end->kind == kEnd) {
      extent.ended = true;
      extent.needed = end->durable;
      return extent;
    }
  }
  if (had_been_durable(bytes, place)) throw Unreadable::at(place.offset, "a checksum fails");
  return extent;
}

SegmentReader::SegmentReader(const Bytes& bytes, std::uint32_t number, std::uint64_t whole)
    : bytes_(bytes), place_{number, sizeof(SegmentHead)}, whole_(whole) {}

std::optional<protocols::Entry> SegmentReader::next() {
  while (unread_.empty()) {
    if (place_.offset >= whole_) return std::nullopt;
    if (!read_block(bytes_, place_, block_))
      throw Unreadable::at(place_.offset, "a checksum fails");
    unread_ = block_;
  }
  const std::uint64_t offset = place_.offset - unread_.size_bytes();
  try {
    protocols::Entry entry = take_entry(unread_);
    // A reader may rest for long, and the block may have been that of a large checkpoint.
    if (unread_.empty()) block_ = std::vector<std::uint64_t>();
    return entry;
  } catch (const wire::Malformed& error) {
    throw Unreadable::at(offset, std::string("an entry is malformed: ") + error.what());
  }
}

std::optional<std::uint64_t> SegmentReader::boundary() const {
  return unread_.empty() ? std::optional(place_.offset) : std::nullopt;
}

}  // namespace tactus::rti
