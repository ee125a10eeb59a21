// A run's folder, opened to resume or replay it.
#pragma once

#include <filesystem>
#include <vector>

#include "protocols/recovery/past.hpp"
#include "rti/federation/reader.hpp"
#include "rti/recovery/journal_files.hpp"

namespace tactus::rti {

struct EarlierRun {
  // Changes nothing in the folder. Throws Mistake, also for an override that could change the past.
  EarlierRun(const std::filesystem::path& run, JournalFiles::Mode mode,
             const std::vector<Override>& overrides);

  std::filesystem::path folder;  // Absolute.
  JournalFiles journal;
  protocols::Past past;
  Federation federation;
};

}  // namespace tactus::rti
