#include "csv_table.hpp"

#include <charconv>
#include <set>
#include <utility>

#include "formats/csv_cell.hpp"
#include "formats/json_value.hpp"
#include "formats/text.hpp"
#include "survey.hpp"
#include "times.hpp"

namespace tactus::player {
namespace {

using formats::trimmed;

// A whole number keeps all its digits, even one that is past 64 bits, as it does in JSON Lines.
Value number_value(std::string plain) {
  if (plain.find_first_not_of("-0123456789") != std::string::npos) {
    return Value::of(formats::JsonNumber{plain}.value());
  }
  std::int64_t integer = 0;
  if (std::from_chars(plain.data(), plain.data() + plain.size(), integer).ec == std::errc{}) {
    return Value::of(integer);
  }
  const std::size_t first = plain.starts_with('-') ? 1 : 0;
  plain.erase(first, plain.find_first_not_of('0', first) - first);
  return {Type::json, std::move(plain)};
}

Value cell_value(const std::string& cell, char decimal) {
  if (const auto text = formats::behind_apostrophe(cell)) return {Type::text, std::string(*text)};
  const std::string_view text = trimmed(cell);
  if (decimal == 0) return {Type::text, cell};
  if (const auto number = formats::plain_number(text, decimal)) return number_value(*number);
  if (const auto truth = formats::truth_of(text)) return Value::of(*truth);
  if (!formats::is_structure(text)) return {Type::text, cell};
  formats::JsonReader reader(text);
  return formats::read_value(reader);
}

// A row of units has them bare or in brackets, and a dash for none.
std::string unit_in(const Cell& cell) {
  const std::string_view text = trimmed(cell.text);
  const Column bracketed = split_heading("x" + std::string(text));
  const std::string unit = bracketed.name == "x" ? bracketed.unit : std::string(text);
  return unit == "-" ? "" : unit;
}

}  // namespace

CsvTable::CsvTable(Lines& lines, const Options& options, const std::vector<std::string>& wanted)
    : options_(options), rows_(lines, options.time) {
  read_header(wanted);
  read_units();
  survey();
}

void CsvTable::read_header(const std::vector<std::string>& wanted) {
  std::vector<std::string> headings = rows_.headings();
  std::string& time = headings[rows_.time_column()];
  time_style = {rows_.header_line(), split_heading(time).unit};
  time.clear();
  std::set<std::string_view> seen;
  for (std::size_t at = 0; at < headings.size(); ++at) {
    const std::string& heading = headings[at];
    if (heading.empty()) continue;
    if (!seen.insert(heading).second || is_time_heading(heading, options_.time)) {
      throw BadFile(rows_.header_line(),
                    "the column " + quote(heading) + " is there twice. Rename or delete one.");
    }
    if (is_time_heading(heading, "date")) date_column_ = at;
  }
  columns = name_columns(headings, wanted);

  decimals_.assign(columns.size(), '.');
  for (const std::string& name : options_.text) {
    std::size_t at = 0;
    while (at < columns.size() && columns[at].name != name && headings[at] != name) ++at;
    if (at == columns.size() || name.empty()) {
      throw BadFile(rows_.header_line(),
                    "there is no column " + quote(name) + R"(, which the option "text" names.)");
    }
    decimals_[at] = 0;
  }
}

void CsvTable::read_units() {
  if (!rows_.next()) return;
  const std::string unit = unit_in(rows_.cells()[rows_.time_column()]);
  // If the times have no unit, the row must have no values, and show some sign of units.
  const auto is_value = [](const Cell& cell) {
    return cell_value(cell.text, '.').type() != Type::text ||
           cell_value(cell.text, ',').type() != Type::text;
  };
  const auto is_sign = [](const Cell& cell) {
    return cell.text == "-" || cell.text.starts_with('[') || cell.text.starts_with('(');
  };
  const bool unitless = unit.empty() && std::ranges::any_of(rows_.cells(), is_sign) &&
                        std::ranges::none_of(rows_.cells(), is_value);
  if (!is_time_unit(unit) && !unitless) return;
  has_units_row_ = true;
  if (!unit.empty()) time_style = {rows_.line(), unit};
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at].unit.empty()) columns[at].unit = unit_in(rows_.cells()[at]);
  }
}

void CsvTable::survey() {
  std::vector<Survey> surveys(columns.size());
  const std::size_t time = rows_.time_column();
  for (rewind(); rows_.next();) {
    for (std::size_t at = 0; at < columns.size(); ++at) {
      const Cell& cell = rows_.cells()[at];
      std::string_view text = trimmed(cell.text);
      if (at == time) text = split_time(text).number;
      if (decimals_[at] == 0 || is_missing(text)) continue;
      surveys[at].add(text, cell.quoted, rows_.separator(), options_.decimal, rows_.line());
    }
  }
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (decimals_[at] == 0 || (!columns[at].played && at != time)) continue;
    const std::string& name = at == time ? rows_.headings()[at] : columns[at].name;
    if (at != time) surveys[at].check_type(name);
    decimals_[at] = options_.decimal != 0 ? options_.decimal : surveys[at].decimal(name, surveys);
  }
  time_style.decimal = decimals_[time];
}

bool CsvTable::is_missing(std::string_view text) const {
  return text.empty() || contains(options_.missing, text);
}

void CsvTable::rewind() {
  rows_.rewind();
  if (has_units_row_) rows_.next();
}

bool CsvTable::next(Row& row, bool values) {
  if (!rows_.next()) return false;
  const std::vector<Cell>& cells = rows_.cells();
  row.line = rows_.line();
  row.time = trimmed(cells[rows_.time_column()].text);
  if (date_column_ && formats::read_clock(row.time)) {
    const std::string_view date = trimmed(cells[*date_column_].text);
    if (!date.empty()) row.time = std::string(date) + ' ' + row.time;
  }
  row.values.clear();
  for (std::size_t at = 0; values && at < columns.size(); ++at) {
    if (!columns[at].played || is_missing(trimmed(cells[at].text))) continue;
    row.values.emplace_back(at, cell_value(cells[at].text, decimals_[at]));
  }
  return true;
}

}  // namespace tactus::player
