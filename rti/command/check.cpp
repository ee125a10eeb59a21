// `tactus check`: finds a federation's mistakes and loose ends, and runs none of it.
#include <fmt/core.h>

#include <cstdlib>
#include <system_error>

#include "rti/command/verbs.hpp"
#include "rti/federation/graph.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/routing/loose_ends.hpp"

namespace tactus::rti {
namespace {

class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string name = std::filesystem::temp_directory_path() / "tactus-check-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot make " + name);
    path = name;
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path;
};

Result start_programs(Federation federation) {
  federation.journal = false;
  const TemporaryFolder folder;
  for (Federate& federate : federation.federates) {
    federate.restart = 0;
    if (federate.kind != FederateKind::recorder) continue;
    // It would empty what an earlier run has recorded.
    for (Process& process : federate.processes)
      process.file = folder.path / (process.name + ".csv");
  }
  federation.stop.finish = protocols::StopSettings::Finish::dissociative;
  Result result = run_all(Roster(federation), make_run_folder(folder.path, {}),
                          {.quiet = true, .scrutiny = {.only_declarations = true}});
  if (!result.blamed.empty())
    print_note(end_of_log(log_of(folder.path, result.blamed.front()), result.error));
  result.warnings_shown = 0;
  return result;
}

}  // namespace

int check(const Options& options, const Roster& roster) {
  std::vector<std::string> warnings = check_before_run(roster, options.start);
  if (options.start) {
    Result result = start_programs(roster.federation());
    if (result.exit_status() != 0) return print_result(result, options.json);
    warnings = std::move(result.warnings);
  } else {
    for (std::string& each : loose_ends_in_file(roster)) warnings.push_back(std::move(each));
  }
  for (std::string& each : cycles_without_lookahead(roster.federation()))
    warnings.push_back(std::move(each));
  print_warnings(warnings);
  if (options.dot) {
    print_out(to_dot(roster.federation()));
  } else {
    print_out(options.json ? to_json_of_check(warnings) + "\n"
                           : fmt::format("{}: no mistakes found.\n", options.file.string()));
  }
  return 0;
}

}  // namespace tactus::rti
