#include "json_table.hpp"

#include <utility>

#include "formats/json_value.hpp"
#include "formats/text.hpp"

namespace tactus::player {
namespace {

using formats::JsonKind;

bool is_gap(std::string_view text) {
  for (const std::string_view word : {"n/a", "na", "nan", "null", "none", "-"}) {
    if (formats::same_letters(text, word)) return true;
  }
  return is_spreadsheet_error(text);
}

// Empty at the end of the file.
std::string_view next_with_data(Lines& lines) {
  while (lines.next()) {
    const std::string_view text = formats::trimmed(lines.text());
    if (!text.empty() && !is_comment(text)) return text;
  }
  return {};
}

}  // namespace

bool starts_as_json(Lines& lines) {
  lines.rewind();
  const std::string_view text = next_with_data(lines);
  return text == "[" || text == "{" || text.starts_with("[{") ||
         (text.starts_with('{') && formats::trimmed(text.substr(1)).starts_with('"'));
}

JsonTable::JsonTable(Lines& lines, const Options& options, const std::vector<std::string>& wanted)
    : lines_(lines), options_(options) {
  lines_.rewind();
  for (Row row; JsonTable::next(row, false);) {
  }
  if (rows_read_ == 0) throw BadFile(0, "the file is empty.");
  columns = name_columns(headings_, wanted);
  check_gaps();
}

void JsonTable::note(Key& key, formats::JsonReader reader, Line line) const {
  const JsonKind kind = reader.peek();
  if (kind == JsonKind::number && key.number_line == 0) key.number_line = line;
  if (kind != JsonKind::string || key.gap_line != 0) return;
  key.gap = reader.string();
  if (is_gap(key.gap) && !contains(options_.missing, key.gap)) key.gap_line = line;
}

// JSON says which values are text, so only the usual words for a missing number are in doubt.
void JsonTable::check_gaps() const {
  for (const auto& [heading, key] : keys_) {
    const Column& column = columns[key.column];
    if (!column.played || key.number_line == 0 || key.gap_line == 0) continue;
    if (contains(options_.text, column.name) || contains(options_.text, heading)) continue;
    throw BadFile(key.gap_line,
                  quote(heading) + " has the text " + quote(key.gap) +
                      " here, but a number on line " + std::to_string(key.number_line) +
                      ". Skip it with options = { missing = [" + quote(key.gap) +
                      "] }, or keep it with options = { text = [" + quote(column.name) + "] }.");
  }
}

bool JsonTable::next(Row& row, bool values) {
  const std::string_view text = next_with_data(lines_);
  if (text.empty()) return false;
  row.line = lines_.number();
  row.time.clear();
  row.values.clear();
  if (!text.starts_with('{') || text == "{") {
    throw BadFile(row.line, quote(text) +
                                " is not a whole JSON object. JSON Lines has one object " +
                                "on each line, and no array around them.");
  }
  try {
    read_object(text, row, values);
  } catch (const formats::BadJson& error) {
    throw BadFile(row.line, std::string(error.what()) + ".");
  }
  return true;
}

void JsonTable::read_object(std::string_view text, Row& row, bool values) {
  ++rows_read_;
  bool has_time = false;
  formats::JsonReader reader(text);
  reader.object([&](const std::string& key) {
    const auto repeated = [&] { return BadFile(row.line, quote(key) + " is there twice."); };
    if (is_time_heading(key, options_.time)) {
      if (std::exchange(has_time, true)) throw repeated();
      const std::string unit = split_heading(key).unit;
      if (time_style.line == 0) time_style = {row.line, unit};
      if (unit != time_style.unit) throw BadFile(row.line, "the unit of time changes here.");
      row.time =
          reader.peek() == JsonKind::string ? formats::trimmed(reader.string()) : reader.skip();
      return;
    }
    const auto [found, added] = keys_.try_emplace(key, Key{headings_.size()});
    if (added) headings_.push_back(key);
    if (std::exchange(found->second.last_row, rows_read_) == rows_read_) throw repeated();
    const std::size_t column = found->second.column;
    if (columns.empty()) note(found->second, reader, row.line);
    if (!values || column >= columns.size() || !columns[column].played) {
      reader.skip();
      return;
    }
    Value value = formats::read_value(reader);
    const bool missing = value.type() == Type::text && contains(options_.missing, value.data());
    if (value.type() != Type::null && !missing) row.values.emplace_back(column, std::move(value));
  });
  reader.finish();
  if (has_time) return;
  throw BadFile(row.line, "this object has no key " + quote(options_.time) +
                              R"(. Add it, or name another with options = { time = "NAME" }.)");
}

}  // namespace tactus::player
