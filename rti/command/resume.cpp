// `tactus resume`: goes on with a run from its journal.
#include <fmt/core.h>

#include <algorithm>

#include "rti/command/verbs.hpp"
#include "rti/output/database.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"
#include "rti/recovery/earlier_run.hpp"

namespace tactus::rti {

int resume(const Options& options, const Start& start) {
  EarlierRun earlier(options.file, JournalFiles::Mode::write, options.overrides);
  const Federation& federation = earlier.federation;
  const std::string run = options.file.string();
  protocols::Past& past = earlier.past;
  const protocols::Ticks reached = past.mark.decided;
  if (federation.until && *federation.until < reached) {
    throw Mistake(fmt::format("{}: the run has reached {} already, so it cannot end at {}", run,
                              federation.resolution.text(reached),
                              federation.resolution.text(*federation.until)));
  }

  Options resumed = options;
  for (const auto& [rank, member] : past.members) {
    if (!member.started) continue;
    if (options.digest && !member.started->start.digest &&
        member.last_saved != protocols::kBeforeTime) {
      throw Mistake(
          fmt::format("{}: the run began without --digest, so its checkpoints hold none", run));
    }
    resumed.digest = resumed.digest || member.started->start.digest;
  }

  const protocols::Ticks recorded =
      Database::recorded_through(results_of(earlier.folder), federation);
  if (recorded < reached) {
    const auto is_cut = [&](const auto& each) { return each.second.whole_from > recorded; };
    if (std::ranges::any_of(past.members, is_cut)) {
      throw Mistake(
          fmt::format("{}: its results.sqlite lacks records from before the last checkpoint, which "
                      "cannot be made again",
                      run));
    }
    past = protocols::survey(*earlier.journal.read(), recorded);
  }

  print_note(
      past.mark.decided < federation.start_time
          ? "Resuming from the start."
          : fmt::format("Resuming after {}.", federation.resolution.text(past.mark.decided)));
  const Roster roster(federation);
  return start(resumed, roster, &earlier);
}

}  // namespace tactus::rti
