// Gathers what the cells of a CSV column say on its type and decimal mark.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "csv_rows.hpp"

namespace tactus::player {

class Survey {
 public:
  // `text` is what the cell holds, less spaces; for a time, less its unit.
  void add(std::string_view text, bool quoted, char separator, char decimal, Line line);

  bool has_words() const { return word_.line != 0; }
  // Throws BadFile if there is a word among other values.
  void check_type(const std::string& name) const;
  // Throws BadFile if the column has both marks, or if it needs one and the others do not agree.
  char decimal(const std::string& name, const std::vector<Survey>& all) const;

 private:
  // The first cell of some sort.
  struct Example {
    void note(std::string_view cell, Line at);
    std::string text;
    Line line = 0;
  };

  Example value_;  // Any that is not text.
  Example word_;
  Example loose_word_;  // One whose quotes, if any, do not show that it is meant as text.
  bool has_quoted_numbers_ = false;
  Example point_;
  Example comma_;
  Example either_;  // Such as 1,234.
};

}  // namespace tactus::player
