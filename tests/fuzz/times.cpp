// Times and dates. The input is a time, and after a line break a resolution.
#include "formats/date.hpp"
#include "protocols/time/resolution.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using formats::DayOrder;
using protocols::Decimal;

void try_date(std::string_view text) {
  const auto standard = formats::read_rfc3339(text);
  for (const auto order : {DayOrder::unknown, DayOrder::day_first, DayOrder::month_first}) {
    const auto date = formats::read_date(text, order);
    expect(!date || date->nanoseconds < 1'000'000'000, "a fraction is below a second");
    expect(!standard || (date && date->seconds == standard->seconds),
           "a standard date is the same in any order");
  }
  formats::read_clock(text);
}

void try_time(std::string_view text, std::string_view tick) try {
  const protocols::Resolution resolution(Decimal::parse(tick.empty() ? "1 ns" : tick));
  const Decimal time = Decimal::parse(text);
  const protocols::Ticks ticks = resolution.ticks(time);
  expect(resolution.ticks(resolution.text(ticks)) == ticks, "a time reads back from its text");
  resolution.seconds(ticks);
  expect(resolution.ticks(time.seconds()) == resolution.ticks(Decimal::shortest(time.seconds())),
         "a double is read as its shortest decimal");
} catch (const protocols::TimeError& error) {
  expect(*error.what() != 0, "a refusal has a cause");
}

}  // namespace

void try_input(std::string_view input) {
  const std::string_view text = take_until(input, '\n');
  try_date(text);
  try_time(text, input);
}

std::vector<std::string> seeds() {
  return {"0.35\n0.1", "2h\n7 min", "2030-06-21T08:30:15.5+02:00", "June 21, 2030 8:30 PM",
          "21.6.30 36:00:00"};
}

}  // namespace tactus::fuzz
