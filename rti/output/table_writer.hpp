// Writes rows as CSV or as JSON Lines.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace tactus::rti {

using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;

// All throw if the output cannot take it.
class TableWriter {
 public:
  enum class Format : std::uint8_t { csv, jsonl };

  // To standard output if `file` is empty. Throws Mistake if the file exists or cannot be made. One
  // that is not closed is removed, so that no part passes for the whole.
  TableWriter(std::filesystem::path file, Format format, std::vector<std::string> columns);
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;
  ~TableWriter();

  void write(const std::vector<Cell>& row);
  void close();

 private:
  void append_csv(const Cell& cell);
  void append_json(const Cell& cell);
  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::FILE* file_ = stdout;
  bool whole_ = false;
  Format format_;
  std::vector<std::string> columns_;
  std::string buffer_;
};

}  // namespace tactus::rti
