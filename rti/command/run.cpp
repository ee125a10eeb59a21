// The verbs that host an RTI for one run, and the check that comes before them.
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

#include "protocols/hla/fom/fom.hpp"
#include "protocols/wire/address.hpp"
#include "rti/command/verbs.hpp"
#include "rti/execution.hpp"
#include "rti/interruption.hpp"
#include "rti/observation/contact.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/processes.hpp"
#include "rti/recovery/books.hpp"
#include "rti/report/live_page.hpp"
#include "rti/routing/conversions.hpp"
#include "rti/termination/watching.hpp"
#include "rti/token.hpp"

namespace tactus::rti {
namespace {

std::filesystem::path folder_for(const Options& options, const Roster& roster,
                                 const EarlierRun* earlier) {
  if (earlier != nullptr) return earlier->folder;
  const std::string& name = roster.federation().name;
  return options.runs.empty() ? make_run_folder(options.out, name)
                              : add_run_folder(options.runs, name);
}

protocols::Past past_of(const EarlierRun* earlier) {
  return earlier != nullptr ? earlier->past : protocols::Past{};
}

// While a process moves to its lane, the RTI has one more connection for it.
bool uses_lanes(const Roster& roster, const std::string& address, std::size_t connections) {
  const Transport transport = roster.federation().transport;
  const rlim_t room =
      make_room_for(connections + (transport == Transport::shm ? roster.size() : 0));
  return transport == Transport::shm ||
         (transport == Transport::automatic && !wire::is_tcp(address) &&
          room >= connections + roster.size());
}

Result run_once(const Roster& roster, const std::filesystem::path& folder,
                ExecutionOptions options) {
  const Federation& federation = roster.federation();
  make_room_for_processes(roster.size());
  Launcher launcher(make_launches(roster, roster.everyone(), folder));
  const std::string address =
      federation.transport == Transport::tcp ? "tcp://127.0.0.1:0" : wire::private_address();
  wire::Server server(address, {.lanes = uses_lanes(roster, address, roster.size()),
                                .heartbeat_timeout = federation.heartbeat_timeout});
  options.token = new_token();
  options.launcher = &launcher;
  const ContactFile contact(folder, {server.address(), options.token});
  launcher.start(joining_environment(federation, server.address(), options.token));

  Result result = Execution(roster, server, std::move(options)).run();
  contact.withdraw();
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
  for (const Rank rank : roster.everyone()) {
    if (roster[rank].federate.function) continue;
    const std::filesystem::path log = log_of(folder, roster[rank].process.name);
    std::error_code never_started;
    std::filesystem::rename(log, first_logs / log.filename(), never_started);
    std::filesystem::rename(times_of(log), times_of(first_logs / log.filename()), never_started);
  }
  Federation federation = roster.federation();
  federation.until = federation.resolution.ticks(result.time);
  federation.realtime = 0;
  federation.journal = false;
  for (Federate& federate : federation.federates) federate.restart = 0;
  federation.conditions.clear();
  federation.pauses.clear();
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
    result.fail("the second pass of the retrospective stop failed: " + second.error);
  } else if (second.digest != result.digest) {
    result.fail(
        "the second pass of the retrospective stop had other events than the first, so some "
        "federate is not repeatable. `tactus verify` shows the first that differs, and "
        "overrun = false spares a federate the second pass");
  }
}

}  // namespace

// ZeroMQ would retry a failed accept for ever, in silence.
std::size_t make_room_for(std::size_t connections) {
  constexpr rlim_t kOtherFiles = 32;
  const rlim_t needed = connections + kOtherFiles;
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
  return limit.rlim_max - kOtherFiles;
}

std::vector<std::string> check_before_run(const Roster& roster, bool needs_commands) {
  check_commands(roster, roster.everyone(), needs_commands);
  check_units(roster.federation());
  std::vector<std::string> warnings = check_expressions(roster.federation());
  if (const auto& fom = roster.federation().fom)
    warnings.insert(warnings.end(), fom->warnings.begin(), fom->warnings.end());
  return warnings;
}

Scrutiny scrutiny_of(const Options& options, const std::filesystem::path& folder) {
  return {!options.no_profile, options.trace ? folder / "trace.json" : "", true};
}

Result run_all(const Roster& roster, const std::filesystem::path& folder, const Manner& manner) {
  const Federation& federation = roster.federation();
  const bool can_run_again =
      federation.stop.finish == protocols::StopSettings::Finish::retrospective &&
      std::ranges::none_of(federation.federates, [](const Federate& each) {
        return each.optional || each.joins_at == protocols::kEndOfTime;
      });
  Books books(folder, federation, manner.earlier);
  Result result;
  try {
    result = run_once(roster, folder,
                      {{},
                       manner.digest || can_run_again,
                       manner.trace,
                       nullptr,
                       &books.database(),
                       can_run_again,
                       manner.quiet,
                       books.journal(),
                       past_of(manner.earlier),
                       books.confirmation(),
                       manner.scrutiny});
    if (can_run_again && result.overran && result.exit_status() == 0)
      run_again(roster, folder, manner.quiet, result);
  } catch (const std::runtime_error& error) {
    result.fail(error.what());
    result.signal = interruption();
  }
  if (!manner.digest) result.digest.reset();
  return books.close(std::move(result));
}

int run(const Options& options, const Roster& roster, EarlierRun* earlier) {
  check_before_run(roster, true);  // The start barrier settles what it only warns of.
  const auto page = options.ui ? std::make_unique<LivePage>(options.port) : nullptr;
  const auto folder = folder_for(options, roster, earlier);
  if (page) page->show(folder);
  const Manner manner{
      .digest = options.digest, .earlier = earlier, .scrutiny = scrutiny_of(options, folder)};
  return print_result(run_all(roster, folder, manner), options.json, folder);
}

int host(const Options& options, const Roster& roster, EarlierRun* earlier) {
  return host_for(options, roster, earlier, {});
}

int host_for(const Options& options, const Roster& roster, EarlierRun* earlier,
             const Summons& summon) {
  check_units(roster.federation());
  check_expressions(roster.federation());
  // Each process may have a launcher.
  const bool lanes = uses_lanes(roster, options.address, 2 * std::size_t{roster.size()});
  const auto page = options.ui ? std::make_unique<LivePage>(options.port) : nullptr;
  wire::Server server(options.address,
                      listening(options, roster.federation().heartbeat_timeout, lanes));
  const std::filesystem::path folder = folder_for(options, roster, earlier);
  Books books(folder, roster.federation(), earlier);
  const ContactFile contact(folder, {server.address(), "", options.keys});
  print_note("Listening at " + server.address());
  if (page) page->show(folder);
  try {
    if (summon) summon(server.address(), folder);
  } catch (const std::runtime_error& error) {
    Result failure;
    failure.fail(error.what());
    return print_result(books.close(std::move(failure)), options.json);
  }
  Result result = Execution(roster, server,
                            {.token = {},
                             .digest = options.digest,
                             .database = &books.database(),
                             .journal = books.journal(),
                             .past = past_of(earlier),
                             .when_caught_up = books.confirmation(),
                             .scrutiny = scrutiny_of(options, folder)})
                      .run();
  return print_result(books.close(std::move(result)), options.json,
                      summon ? folder : std::filesystem::path());
}

}  // namespace tactus::rti
