// `tactus verify`: runs a federation under every protocol that fits, and compares each run with the
// first.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/sync/registry.hpp"
#include "rti/command/verbs.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// The whole federation under each protocol, and then the file's own mixture if it has one.
std::vector<std::pair<std::string, Federation>> variants_of(Federation federation) {
  federation.realtime = 0;  // It changes no result.
  std::vector<std::pair<std::string, Federation>> variants;
  for (const std::string& sync : protocols::protocol_names()) {
    Federation& variant = variants.emplace_back(sync, federation).second;
    variant.sync = sync;
    for (Federate& federate : variant.federates) federate.sync.clear();
  }
  const auto has_own = [](const Federate& federate) { return !federate.sync.empty(); };
  if (std::ranges::any_of(federation.federates, has_own))
    variants.emplace_back("mixed", federation);
  return variants;
}

// Everything but the events that must be the same, one fact a line.
std::vector<std::string> facts_of(const Result& result) {
  std::vector<std::string> facts{
      fmt::format("{} at {} s", to_text(result.status), result.time.text())};
  if (!result.error.empty()) facts.front() += ": " + result.error;
  for (const std::string& name : result.conditions) facts.front() += ", by " + name;
  for (const auto& [name, outcome] : result.measures)
    facts.push_back(name + " = " + to_text(outcome));
  if (result.digest) facts.push_back("digest " + digest_text(*result.digest));
  return facts;
}

// Empty if the runs agree.
std::string compare(const Result& reference, const fs::path& reference_trace, const Result& other,
                    const fs::path& other_trace) {
  const auto describe = [&](const char* what, const std::string& left, const std::string& right) {
    const auto shown = [](const std::string& line) {
      return line.empty() ? "no more events" : line;
    };
    return fmt::format("{0} differs from {1}. The first {2} that differs:\n  {1}: {3}\n  {0}: {4}",
                       other.sync, reference.sync, what, shown(left), shown(right));
  };
  if (other.finished()) {
    if (const auto lines = first_difference(reference_trace, other_trace)) {
      return describe("event", lines->first, lines->second);
    }
  }
  const auto expected = facts_of(reference);
  const auto found = facts_of(other);
  const auto [left, right] = std::ranges::mismatch(expected, found);
  return left == expected.end() || right == found.end() ? "" : describe("result", *left, *right);
}

}  // namespace

int verify(const Options& options, const Roster& roster) {
  check_before_run(roster, true);
  const fs::path top = make_run_folder(options.out, roster.federation().name);
  std::vector<Result> runs;
  std::vector<fs::path> traces;
  std::string error;
  for (const auto& [sync, federation] : variants_of(roster.federation())) {
    const fs::path folder = make_run_folder(top / sync, {});
    Trace trace(traces.emplace_back(folder / "events.txt"), federation.resolution);
    Result& result = runs.emplace_back(run_all(Roster(federation), folder, {true, &trace}));
    result.sync = sync;
    if (result.unfit) {
      if (!options.json) print_out(fmt::format("{:<18} does not fit\n", sync));
      runs.pop_back();
      continue;
    }
    print_troubles(result, folder);
    if (result.signal != 0 || (runs.size() == 1 && !result.finished())) {
      error = result.error;
      if (result.signal != 0) print_note("Interrupted under " + sync + ".");
      break;
    }
    if (!result.unrepeatable.empty()) {
      error = "the run is not repeatable, so there is nothing to verify: " + result.unrepeatable;
      print_note("error: " + error);
      break;
    }
    if (!options.json) {
      const auto facts = facts_of(result);
      print_out(fmt::format("{:<18} {}, {} events, {}\n", sync, facts.front(), result.stats.events,
                            result.digest ? facts.back() : "no digest"));
    }
    if (runs.size() > 1) error = compare(runs.front(), traces.front(), result, traces.back());
    if (!error.empty()) {
      print_note(fmt::format("error: {}\nAll events of both runs are in {}/*/events.txt", error,
                             top.string()));
      break;
    }
  }
  if (error.empty()) {
    for (const fs::path& trace : traces) fs::remove(trace);
  }

  const int status = runs.back().exit_status();
  if (options.json) print_out(to_json(runs, error) + "\n");
  if (!options.json && status == 0 && error.empty()) print_out("All protocols agree.\n");
  return status == 0 && !error.empty() ? 1 : status;
}

}  // namespace tactus::rti
