// The verbs that host an RTI for one run, and the check that comes before them.
#include <fmt/core.h>
#include <sys/resource.h>

#include <numeric>
#include <random>

#include "rti/command/printing.hpp"
#include "rti/command/verbs.hpp"
#include "rti/execution.hpp"
#include "rti/federation/date.hpp"
#include "rti/interruption.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/processes.hpp"
#include "rti/routing/conversions.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {
namespace {

std::vector<Rank> everyone(const Roster& roster) {
  std::vector<Rank> ranks(roster.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  return ranks;
}

std::string random_word() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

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

Result with_date(Result result, const Federation& federation) {
  const auto start = Date::parse(federation.start_date);
  const auto end = start && !result.mistake ? start->after(result.time) : std::nullopt;
  if (end) result.date = end->text();
  return result;
}

}  // namespace

std::vector<std::string> check_before_run(const Roster& roster, bool needs_commands) {
  check_commands(roster, everyone(roster), needs_commands);
  check_units(roster.federation());
  return check_expressions(roster.federation());
}

Result run_all(const Roster& roster, const std::filesystem::path& folder, bool digest,
               Trace* trace) {
  const Federation& federation = roster.federation();
  Launcher launcher(make_launches(roster, everyone(roster), folder));
  make_room_for(roster.size());
  // An abstract socket has no file, so not even SIGKILL leaves one behind.
  wire::Server server(federation.transport == Transport::tcp ? "tcp://127.0.0.1:0"
                                                             : "ipc://@tactus-" + random_word());
  const std::string token = random_word();
  launcher.start(joining_environment(federation, server.address(), token));

  Result result = Execution(roster, server, {token, digest, trace, &launcher}).run();
  if (result.finished()) {
    await_exits(launcher, federation.exit_timeout, result);
    result.signal = interruption();
  }
  return with_date(std::move(result), federation);
}

int run(const Options& options, const Roster& roster) {
  check_before_run(roster, true);  // The start barrier settles what it only warns of.
  const auto folder = make_run_folder(options.out, roster.federation().name);
  return print_result(run_all(roster, folder, options.digest, nullptr), options.json, folder);
}

int host(const Options& options, const Roster& roster) {
  check_units(roster.federation());
  check_expressions(roster.federation());
  make_room_for(2 * std::size_t{roster.size()});  // Each process may have a launcher.
  wire::Server server(options.address);
  if (!options.out.empty()) make_run_folder(options.out, roster.federation().name);
  print_note("Listening at " + server.address());
  Result result = Execution(roster, server, {{}, options.digest}).run();
  return print_result(with_date(std::move(result), roster.federation()), options.json);
}

int check(const Options& options, const Roster& roster) {
  const auto warnings = check_before_run(roster, false);
  print_warnings(warnings);
  print_out(options.json ? to_json_of_check(warnings) + "\n"
                         : fmt::format("{}: no mistakes found.\n", options.file.string()));
  return 0;
}

}  // namespace tactus::rti
