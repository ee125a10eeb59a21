// The files of a journal, changed in such an order that a kill or a power cut at any moment leaves
// a journal. Every call waits for the disk.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "rti/recovery/framing.hpp"

namespace tactus::rti {

class File;

class Segments {
 public:
  // Changes nothing, not even a torn tail. Throws Mistake if the journal is unreadable.
  Segments(std::filesystem::path folder, bool writes);

  // All readers share one descriptor for each segment, and outlast a cut.
  std::unique_ptr<protocols::Journal::Reader> read() const;

  void append(Block& block);
  void sync();
  // Also notes that all is durable, so that damage to it is not taken for a torn tail.
  void sync_and_vouch();
  // The last that is kept must end its block, as marks do.
  void keep_first(std::uint64_t entries);
  void begin_segment();
  void cut(const protocols::Cut& cut);

 private:
  struct Segment {
    std::shared_ptr<File> file;
    std::uint32_t number = 0;
    Extent extent;
  };
  class Reader;

  std::filesystem::path path_of(std::uint32_t number) const;
  void open_all(bool writes);
  void require_whole() const;
  void repair();
  void add_segment(std::uint32_t number);
  void replace(std::size_t count, const protocols::Cut& cut, std::uint64_t needed);
  void sync_folder() const;

  std::filesystem::path folder_;
  std::vector<Segment> all_;
  std::vector<std::filesystem::path> leftovers_;
  bool repaired_ = false;
  std::uint64_t durable_ = 0;  // Of the last segment.
};

}  // namespace tactus::rti
