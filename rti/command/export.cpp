// `tactus export`: one table of a run's results, as text.
#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/output/database.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/table_writer.hpp"

namespace tactus::rti {
namespace {

Cell cell_of(const sqlite::Statement& row, int column) {
  sqlite3_stmt* handle = row.handle();
  const int type = sqlite3_column_type(handle, column);
  if (type == SQLITE_NULL) return {};
  if (type == SQLITE_INTEGER) return std::int64_t{sqlite3_column_int64(handle, column)};
  if (type == SQLITE_FLOAT) return sqlite3_column_double(handle, column);
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(handle, column));
  const std::string text(bytes == nullptr ? "" : bytes, sqlite3_column_bytes(handle, column));
  return type == SQLITE_BLOB ? "0x" + absl::BytesToHexString(text) : text;
}

Cell only_cell(const sqlite::Connection& connection, const std::string& query) {
  sqlite::Statement statement(connection, query);
  return statement.step() ? cell_of(statement, 0) : Cell();
}

}  // namespace

int export_results(const Options& options) {
  const sqlite::Connection connection = open_results(options.file);
  if (only_cell(connection, "SELECT status FROM run") == Cell("running")) {
    print_warnings(
        {"the run is still going on or was killed, so this is what it has stored so far"});
  }
  if (options.table == "records" && only_cell(connection, "SELECT id FROM series") == Cell()) {
    print_warnings(
        {"the run has recorded nothing, which [record] changes. Its measures are in --table "
         "measures"});
  }
  sqlite::Statement rows(connection, "SELECT * FROM " + options.table);
  std::vector<std::string> columns(sqlite3_column_count(rows.handle()));
  for (int column = 0; column < std::ssize(columns); ++column) {
    columns[column] = sqlite3_column_name(rows.handle(), column);
  }
  const std::string ending = options.out.extension();
  if (options.format.empty() && (ending == ".json" || ending == ".xlsx")) {
    throw Mistake(fmt::format(
        "--out {}: it can write only CSV and JSON Lines. End the name in .csv or .jsonl",
        options.out.string()));
  }
  const bool lines = options.format.empty() ? ending == ".jsonl" || ending == ".ndjson"
                                            : options.format == "jsonl";
  TableWriter writer(options.out, lines ? TableWriter::Format::jsonl : TableWriter::Format::csv,
                     columns);
  std::vector<Cell> row(columns.size());
  while (rows.step()) {
    if (interruption() != 0) return 128 + interruption();
    for (int column = 0; column < std::ssize(row); ++column) row[column] = cell_of(rows, column);
    writer.write(row);
  }
  writer.close();
  return 0;
}

}  // namespace tactus::rti
