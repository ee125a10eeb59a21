#include "survey.hpp"

#include <algorithm>

#include "formats/csv_cell.hpp"
#include "formats/text.hpp"

namespace tactus::player {

void Survey::Example::note(std::string_view cell, Line at) {
  if (line == 0) *this = {quote(cell), at};
}

void Survey::add(std::string_view text, bool quoted, char separator, char decimal, Line line) {
  if (formats::behind_apostrophe(text)) return;
  const auto by_point = decimal == ',' ? std::nullopt : formats::plain_number(text, '.');
  const auto by_comma = decimal == '.' ? std::nullopt : formats::plain_number(text, ',');
  if (by_point || by_comma) {
    value_.note(text, line);
    has_quoted_numbers_ = has_quoted_numbers_ || quoted;
    if (by_point == by_comma) return;
    // Nobody puts points between thousands in a file that has commas between cells.
    const bool point = !by_comma || (by_point && separator == ',' && text.find(',') == text.npos);
    (point ? point_ : by_point ? either_ : comma_).note(text, line);
  } else if (formats::truth_of(text).has_value() || formats::is_structure(text)) {
    value_.note(text, line);
    has_quoted_numbers_ = has_quoted_numbers_ || (quoted && formats::truth_of(text).has_value());
  } else {
    word_.note(text, line);
    // A spreadsheet quotes "about 1,5" only for its comma.
    const bool forced = text.find(separator) != text.npos &&
                        std::any_of(text.begin(), text.end(), formats::is_digit);
    if (!quoted || forced) loose_word_.note(text, line);
  }
}

void Survey::check_type(const std::string& name) const {
  const Example& stray = has_quoted_numbers_ ? word_ : loose_word_;
  if (value_.line == 0 || stray.line == 0) return;
  throw BadFile(stray.line,
                "column " + quote(name) + " has the text " + stray.text + " here, but the value " +
                    value_.text + " on line " + std::to_string(value_.line) +
                    ". Correct it, skip such cells with options = { missing = [" + stray.text +
                    "] }, or read all as text with options = { text = [" + quote(name) + "] }.");
}

char Survey::decimal(const std::string& name, const std::vector<Survey>& all) const {
  if (point_.line != 0 && comma_.line != 0) {
    const auto [first, second] = std::minmax(
        point_, comma_, [](const Example& a, const Example& b) { return a.line < b.line; });
    throw BadFile(second.line, "column " + quote(name) + " has " + second.text + " here, but " +
                                   first.text + " on line " + std::to_string(first.line) +
                                   ". Use either a decimal point or a decimal comma.");
  }
  if (comma_.line != 0) return ',';
  if (point_.line != 0 || either_.line == 0) return '.';

  bool point = false;
  bool comma = false;
  for (const Survey& other : all) {
    if (other.has_words()) continue;
    point = point || other.point_.line != 0;
    comma = comma || other.comma_.line != 0;
  }
  if (point != comma) return point ? '.' : ',';
  throw BadFile(either_.line,
                either_.text + " in column " + quote(name) +
                    " may have a decimal mark or a mark between thousands, and the other numbers " +
                    R"(do not tell. Set options = { decimal = "," } or { decimal = "." }.)");
}

}  // namespace tactus::player
