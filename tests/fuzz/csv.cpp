// The player's files, in CSV or JSON Lines. Their size picks the options.
#include <sys/mman.h>
#include <unistd.h>

#include "federates/player/csv_table.hpp"
#include "federates/player/json_table.hpp"
#include "federates/player/times.hpp"
#include "protocols/time/resolution.hpp"
#include "tactus/error.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using namespace player;

std::string file_with(std::string_view bytes) {
  static const int file = memfd_create("table", 0);
  expect(ftruncate(file, 0) == 0 &&
             pwrite(file, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size()),
         "the file can be written");
  return "/proc/self/fd/" + std::to_string(file);
}

std::int64_t ticks_of(std::string_view text) try {
  return count(protocols::Resolution().ticks(text));
} catch (const protocols::TimeError& error) {
  throw Error(ErrorCode::time, error.what());
}

}  // namespace

void try_input(std::string_view input) {
  const Options options{.time = "time",
                        .decimal = input.size() % 5 == 0 ? ',' : '\0',
                        .dates = static_cast<formats::DayOrder>(input.size() % 3),
                        .text = {"name"},
                        .missing = {"-"}};
  const Calendar calendar{input.size() % 2 == 0 ? "" : "2030-06-21T00:00:00+02:00", 5, ticks_of};
  const std::vector<std::string> wanted(input.size() % 7 == 0 ? 1 : 0, "x");
  try {
    Lines lines(file_with(input));
    std::unique_ptr<Table> table;
    if (starts_as_json(lines)) {
      table = std::make_unique<JsonTable>(lines, options, wanted);
    } else {
      table = std::make_unique<CsvTable>(lines, options, wanted);
    }
    const Times times(*table, calendar, options);
    table->rewind();
    std::int64_t last = -1;
    for (Row row; table->next(row, true);) {
      expect(std::exchange(last, times.ticks(row)) <= times.ticks(row), "time does not go back");
      for (const auto& [column, value] : row.values)
        expect(column < table->columns.size(), "a value has a column");
    }
  } catch (const BadFile& error) {
    expect(error.line <= static_cast<Line>(input.size()), "a mistake has its line in the file");
  }
}

std::vector<std::string> seeds() {
  return {"sep=;\r\ntime;x [kW];name\r\n21.6.2030 8:30;1,5;\"a\r\n\"\"b\"\r\n",
          "date,time,x\n,h,m\n2030-06-21,08:30,[1]\n",
          std::string("\xff\xfet\0i\0m\0e\0\n\0001\0", 14)};
}

}  // namespace tactus::fuzz
