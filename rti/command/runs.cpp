// --runs: a folder of runs for an RTI that a scheduler may start again.
#include <fmt/core.h>

#include <chrono>
#include <fstream>
#include <vector>

#include "rti/command/verbs.hpp"
#include "rti/federation/toml_syntax.hpp"
#include "rti/federation/toml_writer.hpp"
#include "rti/output/database.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// Docker restarts a container at once after any failure, and cannot tell a run that has failed from
// an RTI that was killed. So a start this soon after a failure only repeats it.
constexpr std::chrono::seconds kTimeOfEchoes{5};

fs::path last_failure_in(const fs::path& runs) { return runs / ".failure"; }

int note_failure(const fs::path& runs, int status) {
  std::ofstream(last_failure_in(runs)) << status << '\n';
  return status;
}

// 0 if there is none.
int recent_failure(const fs::path& runs) {
  std::error_code missing;
  const auto time = fs::last_write_time(last_failure_in(runs), missing);
  int status = 0;
  if (!missing && fs::file_time_type::clock::now() - time < kTimeOfEchoes)
    std::ifstream(last_failure_in(runs)) >> status;
  return status;
}

// Pauses change no answer, so they do not make it another run.
std::string without_pauses(const std::string& text) {
  Setting document = parse_toml_document(text, "results.sqlite");
  if (Setting* stop = document.find("stop"))
    std::erase_if(stop->items, [](const Setting& each) { return each.key == "pause"; });
  std::erase_if(document.items, [](const Setting& table) { return table.items.empty(); });
  return to_toml(document);
}

int begin_in_runs(const Options& options, const Roster& roster, const Start& start, bool echoes) {
  const fs::path latest = latest_of(options.runs);
  const auto last = Database::heading_in(results_of(latest));
  const Federation& federation = roster.federation();
  if (!last || !federation.journal || without_pauses(last->text) != without_pauses(federation.text))
    return start(options, roster, nullptr);

  if (const int status = echoes ? recent_failure(options.runs) : 0; status != 0) {
    Result result;
    result.mistake = status == Result::of_mistake({}).exit_status();
    result.fail(fmt::format("the run failed less than {} s ago, and is not started again. {}",
                            kTimeOfEchoes.count(), last->error));
    return print_result(result, options.json);
  }
  if (last->status != "running" && last->status != "interrupted")
    return start(options, roster, nullptr);
  if (!federation.pauses.empty()) print_note("A run that is resumed does not break.");
  Options resumed = options;
  resumed.file = fs::canonical(latest);
  resumed.overrides.clear();
  return resume(resumed, start);
}

}  // namespace

int begin_or_resume(const Options& options, const Roster& roster, const Start& start) {
  if (options.runs.empty()) return start(options, roster, nullptr);
  const bool echoes = options.verb == Options::Verb::rti && roster.federation().journal;
  const int status = begin_in_runs(options, roster, start, echoes);
  return echoes && (status == 1 || status == 2) ? note_failure(options.runs, status) : status;
}

}  // namespace tactus::rti
