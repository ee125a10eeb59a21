// A run's journal on disk. docs/recovery.md describes the format.
#pragma once

#include <filesystem>
#include <memory>

#include "protocols/recovery/journal.hpp"

namespace tactus::rti {

// Appending does not wait for the disk, unless that has fallen far behind. All throw
// std::runtime_error, with the file and the cause.
class JournalFiles final : public protocols::Journal {
 public:
  enum class Mode : std::uint8_t { create, write, read };

  // In the run's folder. Throws Mistake if there is none to open, if it is of a later format or
  // damaged before its tail, or if another process writes it. It starts no thread before the first
  // `flush`, so that a launcher may yet fork, and a forked child does not keep it locked.
  JournalFiles(const std::filesystem::path& run_folder, Mode mode);
  ~JournalFiles();

  void append(const protocols::Entry& entry) override;
  void flush() override;
  std::unique_ptr<Reader> read() override;
  void keep_first(std::uint64_t entries) override;
  void begin_segment() override;
  void cut(protocols::Cut cut) override;

  // Returns once the entries so far would outlast a power cut, and every cut is done. It starts no
  // thread.
  void finish_writing();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::rti
