// `tactus logs`: the lines of all of a run's logs, in the order of simulated time.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "formats/spelling.hpp"
#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/observation/json.hpp"
#include "rti/output/database.hpp"
#include "rti/output/printable.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// Whole lines of one log, all of one time.
struct Passage {
  std::int64_t ticks = 0;
  std::size_t log = 0;
  std::int64_t begin = 0;
  std::int64_t end = 0;

  auto operator<=>(const Passage&) const = default;
};

fs::path folder_named_by(const fs::path& named) {
  std::error_code unknown;
  if (named.filename() == results_of("")) return fs::absolute(named).parent_path();
  return fs::is_symlink(latest_of(named), unknown) ? latest_of(named) : named;
}

std::vector<fs::path> logs_in(const fs::path& folder, const std::string& federate) {
  std::vector<fs::path> logs;
  std::vector<std::string> names;
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(log_of(folder, "").parent_path(), missing)) {
    if (entry.path().extension() != ".log") continue;
    const std::string name = names.emplace_back(entry.path().stem());
    if (federate.empty() || name == federate || name.starts_with(federate + "["))
      logs.push_back(entry);
  }
  if (names.empty()) {
    throw Mistake(fmt::format("{} has no logs. Under `tactus join` they go to standard error",
                              folder.string()));
  }
  if (logs.empty()) {
    throw Mistake(fmt::format(R"({} has no log of "{}".{})", folder.string(), federate,
                              formats::did_you_mean(federate, names)));
  }
  // By federate, and then by index.
  std::ranges::sort(logs, {}, [](const fs::path& log) {
    const std::string name = log.stem();
    return std::tuple(name.substr(0, name.find('[')), name.size(), name);
  });
  return logs;
}

// A line has the time at which it was finished. What follows the last note is of the run's end.
void add_passages(const fs::path& file, std::size_t log, std::int64_t last,
                  std::vector<Passage>& passages) {
  std::ifstream times(times_of(file));
  if (std::string heading; std::getline(times, heading) && heading != "tactus-log-times 1") {
    throw Mistake(
        fmt::format("{}:1: it is damaged, or of a later Tactus", times_of(file).string()));
  }
  std::int64_t noted = 0;
  std::int64_t ticks = 0;
  std::int64_t offset = 0;
  std::ifstream lines(file, std::ios::binary);
  while (lines.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount() > 0) {
    const std::int64_t begin = std::exchange(offset, offset + lines.gcount());
    while (noted < offset) {
      if (times >> noted >> ticks) continue;
      noted = std::numeric_limits<std::int64_t>::max();
      ticks = std::max(ticks, last);
    }
    if (passages.empty() || passages.back().log != log || passages.back().ticks != ticks)
      passages.push_back({ticks, log, begin});
    passages.back().end = offset;
  }
}

}  // namespace

int merge_logs(const Options& options) {
  const fs::path folder = folder_named_by(options.file);
  const sqlite::Connection results = open_results(folder);
  sqlite::Statement run(results, "SELECT resolution, ticks FROM run");
  run.step();
  const protocols::Resolution resolution(
      protocols::Decimal::shortest(sqlite3_column_double(run.handle(), 0)));
  const std::vector<fs::path> logs = logs_in(folder, options.federate);
  std::vector<Passage> passages;
  for (std::size_t log = 0; log < logs.size(); ++log)
    add_passages(logs[log], log, sqlite3_column_int64(run.handle(), 1), passages);
  std::ranges::sort(passages);

  std::string text;
  for (const Passage& passage : passages) {
    if (interruption() != 0) return 128 + interruption();
    const protocols::Ticks time{passage.ticks};
    const std::string name = logs[passage.log].stem();
    std::ifstream file(logs[passage.log], std::ios::binary);
    file.seekg(passage.begin);
    std::int64_t offset = passage.begin;
    for (std::string line; offset < passage.end && std::getline(file, line);) {
      offset += std::ssize(line) + 1;
      if (line.ends_with('\r')) line.pop_back();
      text += options.json
                  ? dump({{"time", resolution.seconds(time)}, {"federate", name}, {"text", line}})
                  : printable(fmt::format("{}  {}  {}", resolution.text(time), name, line));
      text += '\n';
      if (text.size() < BUFSIZ) continue;
      print_out(text);
      text.clear();
    }
  }
  print_out(text);
  return 0;
}

}  // namespace tactus::rti
