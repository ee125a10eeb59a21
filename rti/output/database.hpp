// A run's results.sqlite. docs/results.md describes the format.
#pragma once

#include <filesystem>
#include <optional>

#include "protocols/messages/watching.hpp"
#include "rti/federation/federation.hpp"
#include "rti/output/result.hpp"
#include "rti/output/series.hpp"
#include "rti/output/sqlite.hpp"

namespace tactus::rti {

inline constexpr int kResultsFormat = 1;
inline constexpr int kResultsApplication = 0x54616374;  // "Tact".

// For reading, in one transaction. `file` may be the run's folder. Throws Mistake.
sqlite::Connection open_results(std::filesystem::path file);

// All throw sqlite::Error. What has been committed can be read at any time, and outlasts a kill.
class Database {
 public:
  Database(const std::filesystem::path& file, const Federation& federation);
  // For a run that goes on after `time`: its result and its later records are taken out, but only
  // `go_on_after` makes that last.
  Database(const std::filesystem::path& file, const Federation& federation, protocols::Ticks time);
  void go_on_after(protocols::Ticks time);
  // The last instant up to which the file has all records, or kEndOfTime if it lacks none.
  static protocols::Ticks recorded_through(const std::filesystem::path& file,
                                           const Federation& federation);

  struct Heading {
    std::string text;  // Of the federation file.
    std::string status;
    std::string error;
    std::string name;
  };
  // None if the file is missing or cannot be read.
  static std::optional<Heading> heading_in(const std::filesystem::path& file);

  void add(std::int64_t number, const Series& series);
  void add(std::int64_t series, const protocols::Change& change);
  void add(std::int64_t series, const protocols::Publication& publication);
  // All that is recorded up to `time` has been added.
  void commit(protocols::Ticks time);

  // For what has been committed.
  void outlast_power_cut();

  void finish(const Result& result);

 private:
  struct Row {
    std::int64_t series;
    std::uint64_t instance;
    protocols::Ticks time;
  };

  void begin();
  template <class Value, class Text>
  void insert(const Row& row, std::optional<std::int64_t> element, const Value& value,
              const Text& text);
  void add_measures(const Result& result);
  void add_progress(const Result& result);

  protocols::Resolution resolution_;
  sqlite::Connection connection_;
  sqlite::Statement sample_;
};

}  // namespace tactus::rti
