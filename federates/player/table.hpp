// A file as rows of values with a time, in whichever format.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "columns.hpp"
#include "tactus/value.hpp"

namespace tactus::player {

struct Row {
  Line line = 0;
  std::string time;                                   // As written.
  std::vector<std::pair<std::size_t, Value>> values;  // By the number of their column.
};

// What the file as a whole says on how its times are written.
struct TimeStyle {
  Line line = 0;  // That of the unit.
  std::string unit;
  char decimal = '.';
};

// To make one reads the whole file, to learn and check its columns. All throw BadFile.
class Table {
 public:
  virtual ~Table() = default;

  // Goes to before the first row.
  virtual void rewind() = 0;
  // False after the last row. Without `values`, it reads only the line and time.
  virtual bool next(Row& row, bool values) = 0;

  std::vector<Column> columns;
  TimeStyle time_style;
};

// What a spreadsheet shows in place of a value: #N/A, #DIV/0!, #NAME?, or ### if it has no room.
inline bool is_spreadsheet_error(std::string_view cell) {
  if (!cell.starts_with('#') || cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") != cell.npos) {
    return false;
  }
  return cell.starts_with("#N/") || cell == "#NV" || cell.ends_with('!') || cell.ends_with('?') ||
         (cell.size() > 2 && cell.find_first_not_of('#') == cell.npos);
}

// One that starts with "#" or "//", or the fence around text that was copied from Markdown.
inline bool is_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with("//") || line.starts_with("```");
}

}  // namespace tactus::player
