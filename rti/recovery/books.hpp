// What a run writes as it goes: its results and, if the file asks for one, its journal.
#pragma once

#include <filesystem>
#include <functional>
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
  // Empty for a new run. Until it is called, an earlier run keeps its result and its settings.
  std::function<void()> confirmation();

  // Measures that cannot be stored are still returned, with the error.
  Result close(Result result);

 private:
  const Federation& federation_;
  std::optional<protocols::Ticks> tentative_after_;
  std::optional<Database> database_;
  std::optional<JournalFiles> own_journal_;
  JournalFiles* journal_ = nullptr;
};

}  // namespace tactus::rti
