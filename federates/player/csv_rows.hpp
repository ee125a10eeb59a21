// Finds the header and the separator of a CSV file, and splits the rows below into cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lines.hpp"

namespace tactus::player {

struct Cell {
  std::string text;  // Less its quotes, and the spaces outside them.
  bool quoted = false;
};

// All throw BadFile.
class CsvRows {
 public:
  // The header is the row that has the heading `time`.
  CsvRows(Lines& lines, const std::string& time);

  const std::vector<std::string>& headings() const { return headings_; }
  Line header_line() const { return header_line_; }
  std::size_t time_column() const { return time_column_; }
  char separator() const { return separator_; }

  void rewind() { lines_.rewind(header_end_); }
  // Skips comments and empty rows. There is then a cell for each heading.
  bool next();
  const std::vector<Cell>& cells() const { return cells_; }
  // Where the row starts.
  Line line() const { return line_; }

 private:
  void find_header(const std::string& time);
  bool try_header(const std::vector<std::string>& top, std::size_t first, char separator,
                  const std::string& time);
  bool is_commented_out(std::string_view line);
  void check_width();

  Lines& lines_;
  char separator_ = ',';
  bool keeps_line_ends_ = true;
  std::vector<std::string> headings_;
  Line header_line_ = 0;
  Line header_end_ = 0;
  std::size_t time_column_ = 0;

  std::vector<Cell> cells_;
  Line line_ = 0;
};

}  // namespace tactus::player
