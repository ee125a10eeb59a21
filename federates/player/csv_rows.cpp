#include "csv_rows.hpp"

#include <algorithm>

#include "formats/csv_cell.hpp"
#include "formats/text.hpp"
#include "table.hpp"

namespace tactus::player {
namespace {

using formats::trimmed;

// How far down the header is looked for.
constexpr std::size_t kTopLines = 1000;
constexpr std::size_t kTopBytes = std::size_t{4} << 20;

enum class Split { whole, in_quotes, text_after_quotes };

// Adds the cells of a line. If `resumed`, the line starts within the quotes of the last cell.
Split split(std::string_view line, char separator, std::vector<Cell>& cells, bool resumed = false) {
  for (;; resumed = false) {
    std::size_t end = line.find(separator);
    if (!resumed) {
      const std::string_view bare = trimmed(line.substr(0, end));
      const bool quoted = bare.starts_with('"');
      cells.push_back({std::string(quoted ? "" : bare), quoted});
      if (quoted) line.remove_prefix(bare.data() - line.data() + 1);
    }
    if (Cell& cell = cells.back(); cell.quoted) {
      for (bool doubled = true; doubled;) {
        const std::size_t quote = line.find('"');
        cell.text += line.substr(0, quote);
        if (quote == std::string_view::npos) return Split::in_quotes;
        doubled = line.substr(quote + 1).starts_with('"');
        if (doubled) cell.text += '"';
        line.remove_prefix(quote + (doubled ? 2 : 1));
      }
      end = line.find(separator);
      if (!trimmed(line.substr(0, end)).empty()) return Split::text_after_quotes;
    }
    if (end == std::string_view::npos) return Split::whole;
    line.remove_prefix(end + 1);
  }
}

bool is_empty(const Cell& cell) { return trimmed(cell.text).empty(); }

// The separator that a line such as Excel's "sep=;" gives, or else the usual ones.
std::string separators_for(std::string_view first_line) {
  if (first_line.starts_with('"')) first_line.remove_prefix(1);
  const bool given =
      first_line.size() > 4 && formats::same_letters(first_line.substr(0, 4), "sep=");
  return std::string(given ? first_line.substr(4, 1) : ",;\t|");
}

}  // namespace

CsvRows::CsvRows(Lines& lines, const std::string& time) : lines_(lines) {
  find_header(time);
  rewind();
  // In a file from Windows, a break within a cell is a line end like any other.
  keeps_line_ends_ = lines_.ending() == "\n";
}

// A title or the details of an export may have the word too, so the header is the last row with it
// before the first that holds a time.
void CsvRows::find_header(const std::string& time) {
  std::vector<std::string> top;
  lines_.rewind();
  for (std::size_t bytes = 0; top.size() < kTopLines && bytes < kTopBytes && lines_.next();) {
    bytes += top.emplace_back(lines_.text()).size();
  }
  const auto has_text = [](const std::string& line) { return !trimmed(line).empty(); };
  const auto first = std::find_if(top.begin(), top.end(), has_text);
  if (first == top.end()) throw BadFile(0, "the file is empty.");

  const std::string separators = separators_for(*first);
  bool in_comment = true;
  for (std::size_t at = 0; at < top.size(); at = std::max<std::size_t>(at + 1, header_end_)) {
    const bool comment = is_comment(trimmed(top[at]));
    if (header_line_ != 0 && !comment) {
      cells_.clear();
      split(top[at], separator_, cells_);
      const std::string_view cell =
          time_column_ < cells_.size() ? trimmed(cells_[time_column_].text) : std::string_view();
      if (!cell.empty() && formats::is_digit(cell.front())) break;
    }
    // NumPy writes its header as a comment.
    if (comment && !in_comment) continue;
    for (const char separator : separators) {
      if (!try_header(top, at, separator, time)) continue;
      in_comment = comment;
      break;
    }
  }
  if (header_line_ != 0) return;
  throw BadFile(
      first - top.begin() + 1,
      "there is no header with a column " + quote(time) + "; the file starts with " +
          quote(*first) +
          R"(. Put commas, semicolons or tabs between the columns, or name the column of )"
          R"(times with options = { time = "NAME" }.)");
}

bool CsvRows::try_header(const std::vector<std::string>& top, std::size_t first, char separator,
                         const std::string& time) {
  std::string_view line = top[first];
  if (line.starts_with('#')) line.remove_prefix(1);
  std::vector<Cell> cells;
  std::size_t last = first;
  Split state = split(line, separator, cells);
  while (state == Split::in_quotes && ++last < top.size()) {
    cells.back().text += ' ';
    state = split(top[last], separator, cells, true);
  }
  const auto is_time = [&](const Cell& cell) { return is_time_heading(trimmed(cell.text), time); };
  const auto found = std::find_if(cells.begin(), cells.end(), is_time);
  if (state != Split::whole || found == cells.end()) return false;

  separator_ = separator;
  header_line_ = static_cast<Line>(first) + 1;
  header_end_ = static_cast<Line>(last) + 1;
  time_column_ = found - cells.begin();
  while (is_empty(cells.back())) cells.pop_back();
  headings_.clear();
  for (const Cell& cell : cells) {
    const std::string_view text = trimmed(cell.text);
    headings_.emplace_back(formats::behind_apostrophe(text).value_or(text));
  }
  return true;
}

// If the times come later in the row, a first cell such as "#12" may be a value.
bool CsvRows::is_commented_out(std::string_view line) {
  line = trimmed(line);
  if (!is_comment(line)) return false;
  const std::size_t end = line.find(separator_);
  const bool has_more = line.find_first_not_of(separator_, end) != std::string_view::npos;
  if (has_more && is_spreadsheet_error(trimmed(line.substr(0, end)))) return false;
  if (time_column_ == 0 || line.starts_with("# ")) return true;
  cells_.clear();
  return split(lines_.text(), separator_, cells_) != Split::in_quotes &&
         cells_.size() <= time_column_;
}

bool CsvRows::next() {
  while (lines_.next()) {
    if (is_commented_out(lines_.text())) continue;
    line_ = lines_.number();
    cells_.clear();
    Split state = split(lines_.text(), separator_, cells_);
    while (state == Split::in_quotes) {
      cells_.back().text += keeps_line_ends_ ? lines_.ending() : "\n";
      if (cells_.back().text.size() > kLongestRow || !lines_.next()) {
        throw BadFile(line_, "a quote opens in this row, and never closes.");
      }
      state = split(lines_.text(), separator_, cells_, true);
    }
    if (state == Split::text_after_quotes) {
      throw BadFile(line_, "there is text after the closing quote of " + quote(cells_.back().text) +
                               R"(. Within quotes, write a quote as "".)");
    }
    if (std::all_of(cells_.begin(), cells_.end(), is_empty)) continue;
    if (time_column_ < cells_.size() && cells_[time_column_].text == headings_[time_column_]) {
      throw BadFile(line_, "the header of line " + std::to_string(header_line_) +
                               " is here again, as in files that were joined. Delete this one.");
    }
    check_width();
    return true;
  }
  return false;
}

void CsvRows::check_width() {
  while (cells_.size() > headings_.size() && is_empty(cells_.back())) cells_.pop_back();
  if (cells_.size() == headings_.size()) return;
  std::string advice = "Give it a separator for each empty cell.";
  if (cells_.size() > headings_.size()) {
    advice = separator_ == ','
                 ? "Put text or numbers that hold a comma in quotes, or separate with semicolons."
                 : "Put text that holds the separator in quotes.";
  }
  throw BadFile(line_, "this row has " + std::to_string(cells_.size()) +
                           (cells_.size() == 1 ? " cell" : " cells") + ", but the header on line " +
                           std::to_string(header_line_) + " has " +
                           std::to_string(headings_.size()) + ". " + advice);
}

}  // namespace tactus::player
