// The values of a file in JSON Lines.
#pragma once

#include <map>

#include "formats/json_reader.hpp"
#include "lines.hpp"
#include "options.hpp"
#include "table.hpp"

namespace tactus::player {

// Whether its first line with data starts as JSON does.
bool starts_as_json(Lines& lines);

class JsonTable : public Table {
 public:
  JsonTable(Lines& lines, const Options& options, const std::vector<std::string>& wanted);

  void rewind() override { lines_.rewind(); }
  bool next(Row& row, bool values) override;

 private:
  struct Key {
    std::size_t column = 0;
    std::uint64_t last_row = 0;
    Line number_line = 0;  // The first with a number.
    Line gap_line = 0;     // The first with a word such as "n/a", which is `gap`.
    std::string gap{};
  };

  void note(Key& key, formats::JsonReader reader, Line line) const;
  void check_gaps() const;
  void read_object(std::string_view text, Row& row, bool values);

  Lines& lines_;
  const Options& options_;
  std::map<std::string, Key> keys_;
  std::vector<std::string> headings_;
  std::uint64_t rows_read_ = 0;
};

}  // namespace tactus::player
