// The values of a CSV file.
#pragma once

#include <optional>

#include "csv_rows.hpp"
#include "options.hpp"
#include "table.hpp"

namespace tactus::player {

class CsvTable : public Table {
 public:
  CsvTable(Lines& lines, const Options& options, const std::vector<std::string>& wanted);

  void rewind() override;
  bool next(Row& row, bool values) override;

 private:
  void read_header(const std::vector<std::string>& wanted);
  void read_units();
  void survey();
  bool is_missing(std::string_view text) const;

  const Options& options_;
  CsvRows rows_;
  bool has_units_row_ = false;
  std::optional<std::size_t> date_column_;
  std::vector<char> decimals_;  // For each column; 0 if it is all text.
};

}  // namespace tactus::player
