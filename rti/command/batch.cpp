// `tactus run` with --replications and --sweep: many runs, some at a time, and one summary.
#include <fmt/core.h>

#include <algorithm>

#include "rti/command/verbs.hpp"
#include "rti/execution.hpp"
#include "rti/federation/mistakes.hpp"
#include "rti/interruption.hpp"
#include "rti/launch/jobs.hpp"
#include "rti/output/comparison.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

constexpr std::size_t kMostRuns = 100'000;

// Splits at the commas outside quotes and brackets.
std::vector<std::string> split_values(const std::string& list) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  for (const char each : list) {
    if (quote == 0 && depth == 0 && each == ',') {
      values.emplace_back();
      continue;
    }
    if (each != ' ' || !values.back().empty()) values.back() += each;
    if (quote != 0) {
      if (each == quote) quote = 0;
    } else if (each == '"' || each == '\'') {
      quote = each;
    } else {
      depth +=
          (each == '(' || each == '[' || each == '{') - (each == ')' || each == ']' || each == '}');
    }
  }
  return values;
}

// Every combination, with the last key changing fastest.
Comparison lay_out(const Options& options, std::size_t replications) {
  Comparison comparison{{}, {{}}};
  for (const std::string& sweep : options.sweeps) {
    const auto refuse = [&](const std::string& cause) {
      throw Mistake(mistake_line("--sweep " + sweep, cause));
    };
    const std::size_t equals = sweep.find('=');
    const auto values = split_values(sweep.substr(equals + 1));
    if (equals == std::string::npos || equals == 0 || std::ranges::count(values, "") > 0) {
      refuse("write KEY=a,b,c with no empty value, such as torus.params.side=4,8,16.");
    }
    const std::string key = sweep.substr(0, equals);
    if (std::ranges::count(comparison.keys, key) > 0)
      refuse("this key is swept twice. Give all its values in one list.");
    if (comparison.points.size() * values.size() * replications > kMostRuns) {
      refuse(fmt::format("this makes more than {} runs.", kMostRuns));
    }
    comparison.keys.push_back(key);
    for (const Comparison::Point& point : std::exchange(comparison.points, {})) {
      for (const std::string& value : values)
        comparison.points.emplace_back(point).values.push_back(value);
    }
  }
  return comparison;
}

std::vector<Override> overrides_at(const Options& options, const Comparison& comparison,
                                   const Comparison::Point& point) {
  std::vector<Override> overrides = options.overrides;
  for (std::size_t index = 0; index < point.values.size(); ++index) {
    const std::string& key = comparison.keys[index];
    overrides.push_back({key, point.values[index], "--sweep " + key + "=" + point.values[index]});
  }
  return overrides;
}

// The first byte is the exit status, and the rest the result as JSON.
std::string run_one(const Options& options, std::vector<Override> overrides,
                    const Comparison::Run& run) {
  overrides.push_back({"federation.seed", std::to_string(run.seed), "--replications"});
  Result result;
  try {
    const Federation federation = read_federation(options.file, overrides);
    Scrutiny scrutiny = scrutiny_of(options, run.folder);
    scrutiny.pauses = false;
    result = run_all(Roster(federation), make_run_folder(run.folder, {}),
                     {options.digest, nullptr, true, nullptr, scrutiny});
    result.profile.reset();  // Its own folder has it.
  } catch (const std::exception& error) {
    result.error = error.what();
  }
  const std::string name = "run " + run.folder.filename().string() + ": ";
  if (result.stopped_by_order)
    result.warnings.emplace_back("it was stopped, and the summary leaves it out");
  for (const std::string& warning : result.warnings) print_warnings({name + warning});
  if (!result.error.empty()) print_note("error: " + name + result.error);
  return static_cast<char>(result.exit_status()) + to_json(result);
}

}  // namespace

int run_batch(const Options& options) {
  const std::size_t replications = std::max(options.replications, 1U);
  Comparison comparison = lay_out(options, replications);
  const std::size_t total = comparison.points.size() * replications;
  std::string name;
  for (Comparison::Point& point : comparison.points) {
    const Federation federation =
        read_federation(options.file, overrides_at(options, comparison, point));
    check_before_run(Roster(federation), true);
    name = federation.name;
    for (std::size_t index = 0; index < replications; ++index)
      point.runs.push_back({federation.seed + index, {}});
  }
  const std::filesystem::path top = make_run_folder(options.out, name);
  const auto run_of = [&](std::size_t job) -> Comparison::Run& {
    return comparison.points[job / replications].runs[job % replications];
  };
  for (std::size_t job = 0; job < total; ++job) {
    run_of(job).folder = top / fmt::format("{:0{}}", job + 1, std::to_string(total).size());
  }

  std::size_t ended = 0;
  std::size_t failed = 0;
  int status = 0;
  const auto work = [&](std::size_t job) {
    return run_one(options,
                   overrides_at(options, comparison, comparison.points[job / replications]),
                   run_of(job));
  };
  const auto done = [&](std::size_t job, std::string text, const std::string& cause) {
    if (text.empty()) {
      Result lost;
      lost.error = "its process " + cause;
      print_note(
          fmt::format("error: run {}: {}", run_of(job).folder.filename().string(), lost.error));
      text = '\1' + to_json(lost);
    }
    run_of(job).result = text.substr(1);
    failed += text.front() != 0 ? 1 : 0;
    status = std::max<int>(status, static_cast<unsigned char>(text.front()));
    ++ended;
    if (ended * 10 / total != (ended - 1) * 10 / total)
      print_note(fmt::format("{} of {} runs have ended.", ended, total));
    return status != Result::of_mistake({}).exit_status();
  };
  run_jobs({total, options.jobs > 0 ? options.jobs : usable_cores(), work, done, interruption});

  std::string error;
  if (failed > 0)
    error =
        fmt::format("{} of {} runs did not finish, and the summary leaves them out", failed, ended);
  try {
    write_summary(comparison, summary_of(top));
    std::filesystem::remove(log_of(top, "").parent_path());
  } catch (const std::runtime_error& trouble) {
    error += (error.empty() ? "" : "; ") + std::string(trouble.what());
    status = std::max(status, 1);
  }
  if (!error.empty()) print_note("error: " + error);
  print_note("The results are in " + top.string());
  const char* outcome = interruption() != 0 ? "interrupted" : status == 0 ? "ok" : "failed";
  print_out(options.json ? to_json(comparison, outcome, error) + "\n" : to_text(comparison));
  return interruption() != 0 ? 128 + interruption() : status;
}

}  // namespace tactus::rti
