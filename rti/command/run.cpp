// The verbs that host an RTI for one run, and the check that comes before them.
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <random>

#include "protocols/hla/fom/fom.hpp"
#include "rti/command/printing.hpp"
#include "rti/command/verbs.hpp"
#include "rti/execution.hpp"
#include "rti/federation/date.hpp"
#include "rti/interruption.hpp"
#include "rti/output/database.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/processes.hpp"
#include "rti/routing/conversions.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {
namespace {

std::vector<Rank> everyone(const Roster& roster) {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    if (!roster[rank].federate.gateway) ranks.push_back(rank);
  }
  return ranks;
}

std::string random_word() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

void mark_failed(Result& result, const std::string& error) {
  result.status = protocols::Status::failed;
  result.error = error;
}

// Measures that cannot be stored are still printed.
Result store(Result result, const Federation& federation, Database& database) {
  const auto start = Date::parse(federation.start_date);
  const auto end = start && !result.mistake ? start->after(result.time) : std::nullopt;
  if (end) result.date = end->text();
  try {
    database.finish(result);
  } catch (const sqlite::Error& error) {
    if (result.error.empty()) mark_failed(result, error.what());
    if (result.error != error.what()) result.warnings.emplace_back(error.what());
  }
  return result;
}

Result run_once(const Roster& roster, const std::filesystem::path& folder,
                ExecutionOptions options) {
  const Federation& federation = roster.federation();
  Launcher launcher(make_launches(roster, everyone(roster), folder));
  make_room_for(roster.size());
  // An abstract socket has no file, so not even SIGKILL leaves one behind.
  wire::Server server(federation.transport == Transport::tcp ? "tcp://127.0.0.1:0"
                                                             : "ipc://@tactus-" + random_word());
  options.token = random_word();
  options.launcher = &launcher;
  launcher.start(joining_environment(federation, server.address(), options.token));

  Result result = Execution(roster, server, std::move(options)).run();
  if (result.finished()) {
    await_exits(launcher, federation.exit_timeout, result);
    result.signal = interruption();
  }
  return result;
}

// Brings federates that cannot roll back to the stop, now that it is known.
void run_again(const Roster& roster, const std::filesystem::path& folder, bool quiet,
               Result& result) {
  const std::filesystem::path first_logs = log_of(folder, "").parent_path() / "first";
  std::filesystem::create_directory(first_logs);
  for (const Rank rank : everyone(roster)) {
    if (roster[rank].federate.function) continue;
    const std::filesystem::path log = log_of(folder, roster[rank].process.name);
    std::error_code never_started;
    std::filesystem::rename(log, first_logs / log.filename(), never_started);
  }
  Federation federation = roster.federation();
  federation.until = federation.resolution.ticks(result.time);
  federation.realtime = 0;
  federation.conditions.clear();
  federation.functions.clear();
  std::erase_if(federation.federates, [](const Federate& each) { return each.function; });
  if (!quiet) print_note("Running again up to the stop, for the federates that cannot roll back.");

  const Result second =
      run_once(Roster(federation), folder, {.token = {}, .digest = true, .quiet = quiet});
  result.stats.wall_seconds += second.stats.wall_seconds;
  result.stats.more.emplace_back("passes", std::uint64_t{2});
  result.signal = second.signal;
  result.blamed = second.blamed;
  if (second.status == protocols::Status::interrupted) {
    result.warnings.emplace_back(
        "the second pass was interrupted before it had brought the federates to the stop");
  } else if (!second.finished()) {
    mark_failed(result, "the second pass of the retrospective stop failed: " + second.error);
  } else if (second.digest != result.digest) {
    mark_failed(
        result,
        "the second pass of the retrospective stop had other events than the first, so some "
        "federate is not repeatable. `tactus verify` shows the first that differs, and "
        "overrun = false spares a federate the second pass");
  }
}

}  // namespace

// ZeroMQ would retry a failed accept for ever, in silence.
void make_room_for(std::size_t connections) {
  const rlim_t needed = connections + 32;
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  if (limit.rlim_max < needed) {
    throw std::runtime_error(fmt::format(
        "the RTI needs {} open files for this federation, and the limit is {}. Raise it with "
        "`ulimit -n`",
        needed, limit.rlim_max));
  }
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

std::vector<std::string> check_before_run(const Roster& roster, bool needs_commands) {
  check_commands(roster, everyone(roster), needs_commands);
  check_units(roster.federation());
  std::vector<std::string> warnings = check_expressions(roster.federation());
  if (const auto& fom = roster.federation().fom)
    warnings.insert(warnings.end(), fom->warnings.begin(), fom->warnings.end());
  return warnings;
}

Result run_all(const Roster& roster, const std::filesystem::path& folder, Manner manner) {
  const Federation& federation = roster.federation();
  const bool can_run_again =
      federation.stop.finish == protocols::StopSettings::Finish::retrospective &&
      std::ranges::none_of(federation.federates, [](const Federate& each) {
        return each.optional || each.joins_at == protocols::kEndOfTime;
      });
  Database database(results_of(folder), federation);
  Result result;
  try {
    result = run_once(roster, folder,
                      {{},
                       manner.digest || can_run_again,
                       manner.trace,
                       nullptr,
                       &database,
                       can_run_again,
                       manner.quiet});
    if (can_run_again && result.overran && result.exit_status() == 0)
      run_again(roster, folder, manner.quiet, result);
  } catch (const std::runtime_error& error) {
    mark_failed(result, error.what());
    result.signal = interruption();
  }
  if (!manner.digest) result.digest.reset();
  return store(std::move(result), federation, database);
}

int run(const Options& options, const Roster& roster) {
  check_before_run(roster, true);  // The start barrier settles what it only warns of.
  const auto folder = make_run_folder(options.out, roster.federation().name);
  return print_result(run_all(roster, folder, {options.digest}), options.json, folder);
}

int host(const Options& options, const Roster& roster) {
  check_units(roster.federation());
  check_expressions(roster.federation());
  make_room_for(2 * std::size_t{roster.size()});  // Each process may have a launcher.
  wire::Server server(options.address);
  Database database(results_of(make_run_folder(options.out, roster.federation().name)),
                    roster.federation());
  print_note("Listening at " + server.address());
  Result result =
      Execution(roster, server, {.token = {}, .digest = options.digest, .database = &database})
          .run();
  return print_result(store(std::move(result), roster.federation(), database), options.json);
}

int check(const Options& options, const Roster& roster) {
  const auto warnings = check_before_run(roster, false);
  print_warnings(warnings);
  print_out(options.json ? to_json_of_check(warnings) + "\n"
                         : fmt::format("{}: no mistakes found.\n", options.file.string()));
  return 0;
}

}  // namespace tactus::rti
