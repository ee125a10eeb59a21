#include "rti/output/database.hpp"

#include <fmt/chrono.h>

#include <cmath>
#include <cstring>
#include <limits>
#include <span>

#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

using protocols::PayloadType;
using std::nullopt;
using Element = std::optional<std::int64_t>;

// Columns with no type keep whole numbers and doubles apart.
constexpr const char* kSchema = R"(
CREATE TABLE run (name TEXT, version TEXT, started TEXT, seed, resolution REAL, file TEXT,
                  status TEXT, time REAL, ticks INTEGER, sync TEXT, digest TEXT, error TEXT,
                  result TEXT);
CREATE TABLE measures (name TEXT, element INTEGER, value REAL, text TEXT);
CREATE TABLE stats (name TEXT, value);
CREATE TABLE series (id INTEGER PRIMARY KEY, source TEXT, kind TEXT, name TEXT);
CREATE TABLE samples (time REAL, ticks INTEGER, series INTEGER REFERENCES series,
                      instance INTEGER, element INTEGER, value, text);
CREATE VIEW records AS
  SELECT time, ticks, source, kind, instance, name, element, value, text
  FROM samples CROSS JOIN series ON series.id = samples.series ORDER BY samples.rowid;
)";
constexpr const char* kInsertSample = "INSERT INTO samples VALUES (?, ?, ?, ?, ?, ?, ?)";

// SQLite stores a NaN as NULL, which stands for unknown, and JSON has no infinity.
std::optional<std::string_view> remark_on(double number) {
  if (std::isfinite(number)) return nullopt;
  return std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity";
}

std::optional<std::string_view> unless_empty(std::string_view text) {
  return text.empty() ? nullopt : std::optional(text);
}

// Calls `write` with an element, a value and a text for each row that the numbers take.
template <class Write>
void for_each_element(std::span<const double> numbers, const Write& write) {
  if (numbers.empty()) write(Element(), nullopt, std::string_view("[]"));
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    write(Element(index), numbers[index], remark_on(numbers[index]));
  }
}

template <class T>
std::vector<T> elements_of(const std::string& bytes) {
  std::vector<T> all(bytes.size() / sizeof(T));
  bytes.copy(reinterpret_cast<char*>(all.data()), all.size() * sizeof(T));
  return all;
}

// An empty database is not worth waiting for the disk.
sqlite::Connection create(const std::filesystem::path& file, const Federation& federation) {
  sqlite::Connection connection(file, true);
  connection.execute(fmt::format(
      "PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL; BEGIN; PRAGMA application_id = {}; "
      "PRAGMA user_version = {}; {}",
      kResultsApplication, kResultsFormat, kSchema));
  const auto insert = [&](const auto& seed) {
    sqlite::Statement(connection,
                      "INSERT INTO run (name, version, started, seed, resolution, file, sync, "
                      "status) VALUES (?, ?, ?, ?, ?, ?, ?, 'running')")
        .run(federation.name, std::string_view(TACTUS_VERSION),
             fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))), seed,
             federation.resolution.tick().seconds(), federation.text, federation.sync);
  };
  if (federation.seed > std::numeric_limits<std::int64_t>::max()) {
    insert(std::to_string(federation.seed));
  } else {
    insert(static_cast<std::int64_t>(federation.seed));
  }
  connection.execute("COMMIT; PRAGMA synchronous = NORMAL");
  return connection;
}

// None if the file is missing, half made or ruined. Only a writer can clear up after a kill.
std::optional<protocols::Ticks> committed_through(const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) return nullopt;
  const sqlite::Connection connection(file, true);
  const int code =
      sqlite3_exec(connection.handle(), "SELECT ticks FROM run", nullptr, nullptr, nullptr);
  if (code == SQLITE_ERROR || code == SQLITE_CORRUPT || code == SQLITE_NOTADB) return nullopt;
  sqlite::Statement run(connection, "SELECT result IS NOT NULL, ticks FROM run");
  if (!run.step()) return nullopt;
  if (sqlite3_column_int(run.handle(), 0) != 0) return protocols::kEndOfTime;
  if (sqlite3_column_type(run.handle(), 1) == SQLITE_NULL) return protocols::kBeforeTime;
  return protocols::Ticks{sqlite3_column_int64(run.handle(), 1)};
}

sqlite::Connection reopen(const std::filesystem::path& file, const Federation& federation) {
  if (!committed_through(file)) {
    for (const char* ending : {"", "-wal", "-shm", "-journal"}) {
      std::error_code missing;
      std::filesystem::rename(file.string() + ending, file.string() + ".damaged" + ending, missing);
    }
    return create(file, federation);
  }
  sqlite::Connection connection(file, true);
  connection.execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
  return connection;
}

}  // namespace

sqlite::Connection open_results(std::filesystem::path file) try {
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) file = results_of(file);
  if (!std::filesystem::is_regular_file(file, error)) {
    throw Mistake(fmt::format("there is no {}. Name the folder of one run, or its results.sqlite",
                              file.string()));
  }
  sqlite::Connection connection(file, false);
  connection.execute("BEGIN");  // A run may be going on.
  const auto pragma = [&](const std::string& name) {
    sqlite::Statement statement(connection, "PRAGMA " + name);
    statement.step();
    return sqlite3_column_int64(statement.handle(), 0);
  };
  if (pragma("application_id") != kResultsApplication) {
    throw Mistake(fmt::format("{} does not hold the results of a Tactus run", file.string()));
  }
  const auto format = pragma("user_version");
  if (format > kResultsFormat) {
    throw Mistake(fmt::format("{} has format {}, and this Tactus reads up to {}. Use a later one",
                              file.string(), format, kResultsFormat));
  }
  return connection;
} catch (const sqlite::Error& error) {
  throw Mistake(error.what());
}

Database::Database(const std::filesystem::path& file, const Federation& federation)
    : resolution_(federation.resolution),
      connection_(create(file, federation)),
      sample_(connection_, kInsertSample) {}

Database::Database(const std::filesystem::path& file, const Federation& federation,
                   protocols::Ticks time)
    : resolution_(federation.resolution),
      connection_(reopen(file, federation)),
      sample_(connection_, kInsertSample) {
  begin();
  // The rows are in the order of time, so only those that go are read.
  sqlite::Statement(connection_,
                    "DELETE FROM samples WHERE rowid > coalesce((SELECT rowid FROM samples WHERE "
                    "ticks <= ? ORDER BY rowid DESC LIMIT 1), 0)")
      .run(count(time));
  connection_.execute("DELETE FROM measures; DELETE FROM stats");
  sqlite::Statement(connection_,
                    "UPDATE run SET file = ?, sync = ?, status = 'running', time = NULL, "
                    "ticks = NULL, digest = NULL, error = NULL, result = NULL")
      .run(federation.text, federation.sync);
}

void Database::go_on_after(protocols::Ticks time) {
  time == protocols::kBeforeTime ? connection_.execute("COMMIT") : commit(time);
  // Or else the old result might come back, and vouch for records that it does not have.
  outlast_power_cut();
}

protocols::Ticks Database::recorded_through(const std::filesystem::path& file,
                                            const Federation& federation) {
  if (federation.recorded_attributes.empty() && federation.recorded_topics.empty()) {
    return protocols::kEndOfTime;
  }
  return committed_through(file).value_or(protocols::kBeforeTime);
}

std::optional<Database::Heading> Database::heading_in(const std::filesystem::path& file) {
  if (!committed_through(file)) return nullopt;
  const sqlite::Connection connection(file, true);
  sqlite::Statement run(connection, "SELECT file, status, error, name FROM run");
  run.step();
  return Heading{run.text(0), run.text(1), run.text(2), run.text(3)};
}

// Unlike a checkpoint of the log, this does not depend on what readers do.
void Database::outlast_power_cut() {
  for (const int which : {SQLITE_FCNTL_FILE_POINTER, SQLITE_FCNTL_JOURNAL_POINTER}) {
    sqlite3_file* file = nullptr;
    connection_.require(
        sqlite3_file_control(connection_.handle(), "main", which, static_cast<void*>(&file)));
    if (file == nullptr || file->pMethods == nullptr) continue;
    connection_.require(file->pMethods->xSync(file, SQLITE_SYNC_NORMAL));
  }
}

void Database::begin() {
  if (sqlite3_get_autocommit(connection_.handle()) != 0) connection_.execute("BEGIN");
}

void Database::add(std::int64_t number, const Series& series) {
  sqlite::Statement(connection_, "INSERT OR REPLACE INTO series VALUES (?, ?, ?, ?)")
      .run(number, std::string_view(series.topic ? "topic" : "attribute"), series.kind,
           series.name);
}

template <class Value, class Text>
void Database::insert(const Row& row, Element element, const Value& value, const Text& text) {
  begin();
  sample_.run(resolution_.seconds(row.time), count(row.time), row.series,
              static_cast<std::int64_t>(row.instance), element, value, text);
}

void Database::add(std::int64_t series, const protocols::Change& change) {
  const Row row{series, change.instance, change.time};
  if (const auto* number = std::get_if<double>(&change.value)) {
    insert(row, {}, *number, remark_on(*number));
  } else if (const auto* vector = std::get_if<std::vector<double>>(&change.value)) {
    for_each_element(*vector, [&](const auto&... cells) { insert(row, cells...); });
  } else {
    insert(row, {}, nullopt, nullopt);
  }
}

void Database::add(std::int64_t series, const protocols::Publication& publication) {
  const Row row{series, publication.instance, publication.time};
  const std::string& bytes = publication.value.bytes;
  switch (publication.value.type) {
    case PayloadType::null:
      return insert(row, {}, nullopt, nullopt);
    case PayloadType::boolean:
      return insert(row, {}, std::int64_t{bytes[0] != 0}, nullopt);
    case PayloadType::integer:
      return insert(row, {}, elements_of<std::int64_t>(bytes).at(0), nullopt);
    case PayloadType::number: {
      const double number = elements_of<double>(bytes).at(0);
      return insert(row, {}, number, remark_on(number));
    }
    case PayloadType::vector:
    case PayloadType::complex:
      return for_each_element(elements_of<double>(bytes),
                              [&](const auto&... cells) { insert(row, cells...); });
    case PayloadType::bytes:
      return insert(row, {}, nullopt, sqlite::Blob{bytes});
    case PayloadType::text:
    case PayloadType::json:
      return insert(row, {}, nullopt, bytes);
  }
}

void Database::commit(protocols::Ticks time) {
  begin();
  sqlite::Statement(connection_, "UPDATE run SET time = ?, ticks = ?")
      .run(resolution_.seconds(time), count(time));
  connection_.execute("COMMIT");
}

void Database::add_measures(const Result& result) {
  sqlite::Statement insert(connection_, "INSERT INTO measures VALUES (?, ?, ?, ?)");
  for (const auto& measure : result.measures) {
    const auto write = [&](const auto&... cells) { insert.run(measure.first, cells...); };
    if (const auto* number = std::get_if<double>(&measure.second)) {
      write(nullopt, *number, remark_on(*number));
    } else if (const auto* truth = std::get_if<bool>(&measure.second)) {
      write(nullopt, std::int64_t{*truth}, nullopt);
    } else if (const auto* vector = std::get_if<std::vector<double>>(&measure.second)) {
      for_each_element(*vector, write);
    } else {
      write(nullopt, nullopt, nullopt);
    }
  }
}

// Only a run that was profiled has this table.
void Database::add_progress(const Result& result) {
  connection_.execute("DROP TABLE IF EXISTS progress");
  if (!result.profile) return;
  connection_.execute("CREATE TABLE progress (wall_seconds REAL, time REAL)");
  sqlite::Statement insert(connection_, "INSERT INTO progress VALUES (?, ?)");
  for (const auto& [seconds, time] : result.profile->progress) insert.run(seconds, time);
}

void Database::finish(const Result& result) {
  // Records may have been lost then, and a result would tell a resumed run that none is missing.
  if (connection_.has_failed()) {
    sqlite3_exec(connection_.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
    return sqlite::Statement(connection_, "UPDATE run SET status = 'failed', error = ?")
        .run(result.error);
  }
  begin();
  add_measures(result);
  {
    sqlite::Statement insert(connection_, "INSERT INTO stats VALUES (?, ?)");
    for (const auto& [name, figure] : result.stats.all()) {
      if (const auto* whole = std::get_if<std::uint64_t>(&figure)) {
        insert.run(name, static_cast<std::int64_t>(*whole));
      } else {
        insert.run(name, std::get<double>(figure));
      }
    }
  }
  add_progress(result);
  const std::string digest = result.digest ? digest_text(*result.digest) : "";
  sqlite::Statement(connection_,
                    "UPDATE run SET status = ?, sync = ?, digest = ?, error = ?, result = ?")
      .run(to_text(result.status), result.sync, unless_empty(digest), unless_empty(result.error),
           to_json(result));
  commit(resolution_.ticks(result.time));
  // One file is easier to copy than three. It is whole either way, so a reader or a lack of room
  // may prevent this.
  sqlite3_busy_timeout(connection_.handle(), 0);
  sqlite3_exec(connection_.handle(), "PRAGMA journal_mode = DELETE", nullptr, nullptr, nullptr);
}

}  // namespace tactus::rti
