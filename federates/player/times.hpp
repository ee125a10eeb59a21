// Turns the times of rows, however they are written, into ticks of the federation.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "formats/date.hpp"
#include "options.hpp"
#include "table.hpp"

namespace tactus::player {

struct TimeParts {
  std::string_view number;
  std::string_view unit;
};

// Splits off the letters at the end of a text such as "100 ms".
TimeParts split_time(std::string_view text);

// Whether a row of units may have it for the times.
bool is_time_unit(std::string_view text);

// The federation's time, as the player finds it at its start.
struct Calendar {
  std::string start_date;
  std::int64_t now = 0;
  std::function<std::int64_t(std::string_view)> ticks;  // Of a written time. Throws Error.
};

// All throw BadFile.
class Times {
 public:
  // Reads the table to check that every row has a time, and that none goes back.
  Times(Table& table, Calendar calendar, const Options& options);

  // Negative for a date before time 0.
  std::int64_t ticks(const Row& row) const;

 private:
  enum class Form { number, clock, date };
  struct Reading {
    Form form;
    __int128 count;  // Ticks for a number; else nanoseconds from the origin.
  };

  void find_day_order(Table& table);
  void find_origin(const Row& first);
  void check_order(Table& table) const;
  Reading read(const Row& row) const;
  std::int64_t read_number(const Row& row, const std::string& number, std::string_view unit) const;
  std::int64_t parse(const Row& row, const std::string& seconds) const;

  Calendar calendar_;
  TimeStyle style_;
  formats::DayOrder order_;
  std::optional<formats::Moment> start_;  // The federation's date.
  formats::Moment origin_;                // The date of `origin_ticks_`.
  std::int64_t origin_ticks_ = 0;
};

}  // namespace tactus::player
