#include "rti/recovery/books.hpp"

#include <utility>

#include "rti/federation/date.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {

Books::Books(const std::filesystem::path& folder, const Federation& federation, EarlierRun* earlier)
    : federation_(federation) {
  if (earlier != nullptr) {
    std::filesystem::create_directories(log_of(folder, "").parent_path());
    journal_ = &earlier->journal;
    protocols::rewind(*journal_, earlier->past);
    journal_->finish_writing();
    tentative_after_ = earlier->past.mark.decided;
    database_.emplace(results_of(folder), federation, *tentative_after_);
    return;
  }
  if (federation.journal) {
    journal_ = &own_journal_.emplace(folder, JournalFiles::Mode::create);
    journal_->append(protocols::entry::Opened{federation.folder, federation.text});
    journal_->append(protocols::entry::Mark{});
    journal_->finish_writing();
  }
  database_.emplace(results_of(folder), federation);
}

std::function<void()> Books::confirmation() {
  if (!tentative_after_) return {};
  return [this] {
    database_->go_on_after(std::exchange(tentative_after_, {}).value());
    journal_->append(protocols::entry::Opened{federation_.folder, federation_.text});
    journal_->finish_writing();
  };
}

Result Books::close(Result result) {
  const auto start = Date::parse(federation_.start_date);
  const auto end = start && !result.mistake ? start->after(result.time) : std::nullopt;
  if (end) result.date = end->text();
  const auto attempt = [&](const auto& write) {
    try {
      write();
    } catch (const std::runtime_error& error) {
      if (result.error.empty()) result.fail(error.what());
      if (result.error != error.what()) result.warnings.emplace_back(error.what());
    }
  };
  if (journal_ != nullptr) attempt([&] { journal_->finish_writing(); });
  if (!tentative_after_) attempt([&] { database_->finish(result); });
  return result;
}

}  // namespace tactus::rti
