#include "times.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "formats/csv_cell.hpp"
#include "formats/json_reader.hpp"
#include "formats/text.hpp"
#include "tactus/error.hpp"

namespace tactus::player {
namespace {

using formats::DayOrder;
using formats::lower_case;
using formats::Moment;
using formats::same_letters;

constexpr std::int64_t kGiga = 1'000'000'000;
constexpr std::int64_t kDay = 86'400;
// Spreadsheets count days from the end of 1899.
constexpr double kSerialOf1970 = 25'569;

__int128 nanoseconds(const Moment& moment, int default_offset) {
  return __int128{moment.seconds - moment.offset.value_or(default_offset)} * kGiga +
         moment.nanoseconds;
}

// As in 30/06/21, whose first pair may as well be the year.
bool has_three_pairs(std::string_view date) {
  const auto digit = [&](std::size_t at) {
    return at < date.size() && formats::is_digit(date[at]);
  };
  return digit(1) && !digit(2) && digit(4) && !digit(5) && digit(7) && !digit(8);
}

}  // namespace

TimeParts split_time(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789.,") + 1;
  if (end == 0) return {text, {}};
  return {text.substr(0, end), formats::trimmed(text.substr(end))};
}

bool is_time_unit(std::string_view text) {
  constexpr std::array<std::string_view, 18> kUnits{
      "fs",      "ps",  "ns",      "us", "\u00b5s", "\u03bcs", "ms",    "s",        "sec",
      "seconds", "min", "minutes", "h",  "hours",   "d",       "hh:mm", "hh:mm:ss", "utc"};
  return std::ranges::any_of(kUnits, [&](auto unit) { return same_letters(text, unit); });
}

Times::Times(Table& table, Calendar calendar, const Options& options)
    : calendar_(std::move(calendar)),
      style_(table.time_style),
      order_(options.dates),
      start_(formats::read_rfc3339(calendar_.start_date)) {
  // A header may have "Seconds" or "MS", where the federation file has lower case.
  style_.unit = lower_case(style_.unit);
  Row first;
  table.rewind();
  if (!table.next(first, false)) return;
  const auto reads = [&](DayOrder order) { return formats::read_date(first.time, order); };
  if (order_ == DayOrder::unknown && (reads(DayOrder::day_first) || reads(DayOrder::month_first))) {
    find_day_order(table);
  }
  find_origin(first);
  check_order(table);
}

// The first date that has one reading decides for all.
void Times::find_day_order(Table& table) {
  Row doubtful;
  table.rewind();
  for (Row row; table.next(row, false);) {
    if (formats::read_date(row.time, DayOrder::unknown)) continue;
    const auto by_day = formats::read_date(row.time, DayOrder::day_first);
    const auto by_month = formats::read_date(row.time, DayOrder::month_first);
    if (!by_day && !by_month) continue;
    order_ = by_day ? DayOrder::day_first : DayOrder::month_first;
    const bool year_may_lead = has_three_pairs(row.time);
    if ((!by_day || !by_month) && !(by_day && year_may_lead)) return;
    const bool differ = year_may_lead || by_day->seconds != by_month->seconds;
    if (differ && doubtful.line == 0) doubtful = row;
  }
  if (doubtful.line == 0) return;
  throw BadFile(
      doubtful.line,
      quote(doubtful.time) + " can be read as more than one date, and no other row " +
          R"(tells which. Set options = { dates = "day-first" } or { dates = "month-first" }.)");
}

void Times::find_origin(const Row& first) {
  if (start_) {
    origin_ = *start_;
  } else if (const auto date = formats::read_date(first.time, order_)) {
    origin_ = *date;
    origin_ticks_ = calendar_.now;
  }
  const auto number = formats::plain_number(first.time, style_.decimal);
  if (!start_ || !number || !style_.unit.empty()) return;
  const double value = formats::JsonNumber{*number}.value();
  const auto seconds = static_cast<double>(start_->seconds);
  const bool serial = std::abs(value - kSerialOf1970 - seconds / kDay) < 32;
  const bool unix_time = value > 1e8 && std::abs(value - seconds) < 366.0 * kDay;
  if (!serial && !unix_time) return;
  throw BadFile(first.line,
                quote(first.time) + " may be seconds from the start, or " +
                    (serial ? "a spreadsheet's number for a date" : "seconds since 1970") +
                    R"(. Write dates as dates, or head the column "time [s]".)");
}

void Times::check_order(Table& table) const {
  Row last;
  Reading before{};
  table.rewind();
  for (Row row; table.next(row, false); std::swap(last, row)) {
    const Reading reading = read(row);
    const auto earlier = [&] { return quote(last.time) + " on line " + std::to_string(last.line); };
    if (last.line != 0 && reading.form != before.form) {
      throw BadFile(row.line, "the time " + quote(row.time) + " is not of the same form as " +
                                  earlier() +
                                  ". Use only numbers, only clock times or only dates.");
    }
    if (last.line != 0 && reading.count < before.count) {
      constexpr std::array<const char*, 3> kAdvice{
          ".", ", or give dates if they pass midnight.",
          ", or give offsets from UTC if the clocks were put back."};
      throw BadFile(row.line, "time goes backwards: " + quote(row.time) + " follows " + earlier() +
                                  ". Sort the rows" + kAdvice[static_cast<int>(reading.form)]);
    }
    if (reading.form != Form::number) ticks(row);  // It may overflow.
    before = reading;
  }
}

Times::Reading Times::read(const Row& row) const {
  if (row.time.empty()) throw BadFile(row.line, "this row has values, but no time.");
  const auto [digits, unit] = split_time(row.time);
  if (const auto number = formats::plain_number(digits, style_.decimal)) {
    return {Form::number, read_number(row, *number, unit)};
  }
  const int local = origin_.offset.value_or(0);
  const int offset = style_.unit == "utc" || style_.unit == "gmt" ? 0 : local;
  const __int128 origin = nanoseconds(origin_, start_ ? local : offset);
  if (const auto date = formats::read_date(row.time, order_)) {
    return {Form::date, nanoseconds(*date, offset) - origin};
  }
  const bool minutes_first = style_.unit.starts_with("m") && std::ranges::count(row.time, ':') == 1;
  if (auto clock = formats::read_clock(row.time)) {
    if (minutes_first && row.time.find_first_of(".,") == std::string::npos) clock->seconds /= 60;
    // It is on the day of the start.
    clock->seconds += origin_.seconds - (origin_.seconds % kDay + kDay) % kDay;
    return {Form::clock, nanoseconds(*clock, offset) - origin};
  }
  const bool swapped = formats::read_date(row.time, DayOrder::day_first) ||
                       formats::read_date(row.time, DayOrder::month_first);
  throw BadFile(
      row.line,
      quote(row.time) + (swapped ? " has its day and month in another order than is used here."
                                 : R"( is not a time such as 1.5, "100 ms", 08:30:00 or )"
                                   "2030-06-21 08:30. Correct the row, or put # before it."));
}

std::int64_t Times::read_number(const Row& row, const std::string& number,
                                std::string_view unit) const {
  if (!unit.empty() || style_.unit.empty()) return parse(row, number + ' ' + lower_case(unit));
  try {
    return parse(row, number + ' ' + style_.unit);
  } catch (const BadFile&) {
    try {
      calendar_.ticks("0 " + style_.unit);
    } catch (const Error&) {
      throw BadFile(style_.line, quote(style_.unit) + " is not a unit of time. " +
                                     "Use one of fs, ps, ns, us, ms, s, min, h and d.");
    }
    throw;
  }
}

std::int64_t Times::parse(const Row& row, const std::string& seconds) const {
  try {
    return calendar_.ticks(formats::trimmed(seconds));
  } catch (const Error& error) {
    throw BadFile(row.line, std::string(error.what()) + ".");
  }
}

std::int64_t Times::ticks(const Row& row) const {
  const Reading reading = read(row);
  if (reading.form == Form::number) return static_cast<std::int64_t>(reading.count);
  if (reading.count < 0) return -1;
  const std::string fraction = std::to_string(kGiga + static_cast<int>(reading.count % kGiga));
  const auto whole = static_cast<std::int64_t>(reading.count / kGiga);
  const std::int64_t span = parse(row, std::to_string(whole) + '.' + fraction.substr(1));
  if (span < std::numeric_limits<std::int64_t>::max() - origin_ticks_) return origin_ticks_ + span;
  throw BadFile(row.line, "the time overflows. Choose a coarser [federation] resolution.");
}

}  // namespace tactus::player
