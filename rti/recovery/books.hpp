// What a run writes as it goes: its results and, if the file asks for one, its journal.
#pragma once

#include <filesystem>
#include <optional>

#include "rti/output/database.hpp"
#include "rti/recovery/earlier_run.hpp"

namespace tactus::rti {

class Books {
 public:
  // Those of an earlier run are taken back to the last instant that both hold whole.
  Books(const std::filesystem::path& folder, const Federation& federation, EarlierRun* earlier);

  Database& database() { return *database_; }
  protocols::Journal* journal() { return journal_; }

  // Measures that cannot be stored are still returned, with the error.
  Result close(Result result);

 private:
  const Federation& federation_;
  std::optional<Database> database_;
  std::optional<JournalFiles> own_journal_;
  JournalFiles* journal_ = nullptr;
};

}  // namespace tactus::rti
