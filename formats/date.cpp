#include "formats/date.hpp"

#include <array>
#include <chrono>
#include <string>
#include <utility>

#include "formats/text.hpp"

namespace tactus::formats {
namespace {

constexpr std::int64_t kDay = 86'400;
constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};

// Takes the parts of a date from the front of a text, and notes each departure from RFC 3339.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  bool done() const { return text_.empty(); }
  bool standard() const { return standard_; }

  bool date(DayOrder order, Moment& moment) {
    if (!day(order, moment)) return false;
    if (done()) return true;
    if (!take("Tt ") && !liberty(take(",_"))) return false;
    liberty(spaces());
    const std::int64_t midnight = std::exchange(moment.seconds, 0);
    if (!clock(moment) || minutes_first_ || moment.seconds > kDay) return false;
    moment.seconds += midnight;
    return true;
  }

  bool clock(Moment& moment) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    const int width = digits(6, hour);
    if (width == 0 || !take(":") || !sixtieths(minute)) return false;
    liberty(width != 2 || hour > 23);
    const bool has_seconds = take(":");
    if (has_seconds && !sixtieths(second)) return false;
    if (take(".") || liberty(take(","))) {
      if (!fraction(moment.nanoseconds)) return false;
      minutes_first_ = !has_seconds;
    }
    liberty(spaces());
    if (const bool late = word("pm") || word("p.m."); late || word("am") || word("a.m.")) {
      if (hour > 12 || minutes_first_) return false;
      hour = hour % 12 + (late ? 12 : 0);
      spaces();
    }
    moment.seconds = (std::int64_t{hour} * 60 + minute) * (minutes_first_ ? 1 : 60) + second;
    return offset(moment);
  }

 private:
  bool day(DayOrder order, Moment& moment) {
    int year = 0;
    int month = 0;
    int day = 0;
    int first = 0;
    const int width = digits(4, first);
    if (width == 4) {
      year = first;
      const std::string_view mark = text_.substr(0, 1);
      if (!take("-") && !liberty(take("/."))) return false;
      if (!field(month) || !take(mark) || !field(day)) return false;
    } else {
      liberty(true);
      if (width == 3 || !day_and_month(first, width, order, day, month)) return false;
      const int year_width = digits(4, year);
      if (year_width != 2 && year_width != 4) return false;
      if (year_width == 2) year += year < 69 ? 2000 : 1900;  // As POSIX has it.
    }
    const auto civil = std::chrono::year(year) / month / day;
    if (!civil.ok()) return false;
    moment.seconds = std::chrono::sys_days(civil).time_since_epoch().count() * kDay;
    return true;
  }

  // Takes all before the year. The `width` digits of `first` are taken already.
  bool day_and_month(int first, int width, DayOrder order, int& day, int& month) {
    if (width == 0) return month_name(month) && marks() && field(day) && marks();
    const std::string_view mark = text_.substr(0, 1);
    day = first;
    if (!marks()) return false;
    if (month_name(month)) return marks();
    if (!field(month) || !take(mark)) return false;
    spaces();
    if (order == DayOrder::month_first) std::swap(day, month);
    return order != DayOrder::unknown || mark == ".";
  }

  bool month_name(int& month) {
    for (month = 1; month <= 12; ++month) {
      const std::string_view name = kMonths[month - 1];
      if (word(name) || (month == 9 && word("sept")) || word(name.substr(0, 3))) return true;
    }
    return false;
  }

  bool offset(Moment& moment) {
    if (take("Zz") || word("utc") || word("gmt")) moment.offset = 0;
    const bool west = text_.starts_with('-');
    if (!take("+-")) return true;
    liberty(moment.offset.has_value());
    int hour = 0;
    int minute = 0;
    if (!field(hour) || hour > 23) return false;
    if ((!liberty(!take(":")) || !done()) && !sixtieths(minute)) return false;
    moment.offset = (hour * 60 + minute) * (west ? -60 : 60);
    return true;
  }

  bool fraction(std::uint32_t& nanoseconds) {
    std::uint32_t worth = 1'000'000'000;
    for (int digit = 0; digits(1, digit) == 1;) {
      worth /= 10;
      nanoseconds += worth * digit;
    }
    return worth != 1'000'000'000;
  }

  bool sixtieths(int& number) { return digits(2, number) == 2 && number < 60; }

  bool field(int& number) {
    const int width = digits(2, number);
    liberty(width == 1);
    return width > 0;
  }

  // Returns how many it took.
  int digits(int most, int& number) {
    int width = 0;
    for (number = 0; width < most && !done() && is_digit(text_.front()); ++width) {
      number = number * 10 + (text_.front() - '0');
      text_.remove_prefix(1);
    }
    return width;
  }

  bool take(std::string_view one_of) {
    if (done() || one_of.find(text_.front()) == std::string_view::npos) return false;
    text_.remove_prefix(1);
    return true;
  }

  bool word(std::string_view lower) {
    if (!same_letters(text_.substr(0, lower.size()), lower)) return false;
    text_.remove_prefix(lower.size());
    return liberty(true);
  }

  bool spaces() {
    const std::size_t before = text_.size();
    text_ = trimmed_front(text_);
    return text_.size() < before;
  }

  bool marks() {
    const bool marked = take("./-,");
    return spaces() || marked;
  }

  bool liberty(bool taken) {
    standard_ = standard_ && !taken;
    return taken;
  }

  std::string_view text_;
  bool standard_ = true;
  bool minutes_first_ = false;
};

}  // namespace

std::optional<Moment> read_rfc3339(std::string_view text) {
  Scanner scanner(text);
  Moment moment;
  if (!scanner.date(DayOrder::unknown, moment) || !scanner.done() || !scanner.standard()) return {};
  return moment;
}

std::optional<Moment> read_date(std::string_view text, DayOrder order) {
  Scanner scanner(text);
  Moment moment;
  if (!scanner.date(order, moment) || !scanner.done()) return {};
  return moment;
}

std::optional<Moment> read_clock(std::string_view text) {
  Scanner scanner(text);
  Moment moment;
  if (!scanner.clock(moment) || !scanner.done()) return {};
  return moment;
}

}  // namespace tactus::formats
