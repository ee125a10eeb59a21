// What each verb of `tactus` does. They return the exit status, and throw Mistake.
#pragma once

#include <filesystem>
#include <functional>

#include "rti/command/options.hpp"
#include "rti/federation/roster.hpp"
#include "rti/output/result.hpp"
#include "rti/output/trace.hpp"
#include "rti/scrutiny.hpp"

namespace tactus::wire {
struct ServerOptions;
}

namespace tactus::rti {

struct EarlierRun;

// With an earlier run, they go on with that.
int run(const Options& options, const Roster& roster, EarlierRun* earlier);
int host(const Options& options, const Roster& roster, EarlierRun* earlier);
// The same for federates that are told where to join, and write their logs to the run's folder.
using Summons =
    std::function<void(const std::string& address, const std::filesystem::path& folder)>;
int host_for(const Options& options, const Roster& roster, EarlierRun* earlier,
             const Summons& summon);

// One of those.
using Start = std::function<int(const Options&, const Roster&, EarlierRun*)>;
int resume(const Options& options, const Start& start);
// Starts a new run or, with --runs, resumes the latest if that was cut short.
int begin_or_resume(const Options& options, const Roster& roster, const Start& start);

int replay(const Options& options);
int join(const Options& options, const Roster& roster);
// For some processes of one federate. With no `run_folder`, they write to standard error.
int join_with(const Options& options, const Roster& roster, const std::vector<Rank>& ranks,
              const std::filesystem::path& run_folder);
int be_node(const Options& options);
int deploy(const Options& options, const Roster& roster);
int make_project(const Options& options);
int check(const Options& options, const Roster& roster);
int verify(const Options& options, const Roster& roster);
// `run` with --replications or --sweep.
int run_batch(const Options& options);
// `status`, `pause`, `step`, `continue` and `stop`.
int steer(const Options& options);
int watch(const Options& options);
int merge_logs(const Options& options);
int report(const Options& options);
int serve_page(const Options& options);
int export_results(const Options& options);
// `rti` with no file.
int serve(const Options& options);
int describe_fom(const Options& options);
int make_keys(const Options& options);

// How to listen at --listen. Throws if that would let other hosts in unasked.
wire::ServerOptions listening(const Options& options, double heartbeat_timeout, bool lanes);

// Raises the limit on open files as far as it goes, and returns for how many connections that is
// enough. Throws if it is not for these.
std::size_t make_room_for(std::size_t connections);

// Finds what can be found before anything starts, and returns warnings.
std::vector<std::string> check_before_run(const Roster& roster, bool needs_commands);

struct Manner {
  bool digest = false;
  Trace* trace = nullptr;
  bool quiet = false;
  EarlierRun* earlier = nullptr;
  Scrutiny scrutiny{};
};

// For a run in `folder` that a user has started alone.
Scrutiny scrutiny_of(const Options& options, const std::filesystem::path& folder);

// Runs the RTI and every federate, with the results and the logs in `folder`. No process is left
// when it returns.
Result run_all(const Roster& roster, const std::filesystem::path& folder, const Manner& manner);

}  // namespace tactus::rti
