#include "rti/recovery/earlier_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

constexpr std::array kOfFederation{
    "until",        "sync",         "realtime",          "transport",    "checkpoint_period",
    "join_timeout", "exit_timeout", "heartbeat_timeout", "stall_timeout"};
constexpr std::array kOfFederate{"command", "restart", "sync", "memory_limit"};

void require_harmless(const Override& change) {
  const std::size_t dot = change.key.find('.');
  const std::string table = change.key.substr(0, dot);
  const std::string key = change.key.substr(dot + 1);
  if (table == "federation" ? std::ranges::count(kOfFederation, key) > 0
                            : table != "measures" && std::ranges::count(kOfFederate, key) > 0)
    return;
  throw Mistake(
      fmt::format("{}: a run that has begun keeps this setting. These may change: {} of the "
                  "federation, and {} of a federate",
                  change.origin, fmt::join(kOfFederation, ", "), fmt::join(kOfFederate, ", ")));
}

// The run may have come from another machine.
std::filesystem::path folder_for(const protocols::entry::Opened& opened) {
  std::error_code error;
  if (std::filesystem::is_directory(opened.folder, error)) return opened.folder;
  print_note(fmt::format("The federation's folder {} is gone, so the current one takes its place.",
                         opened.folder));
  return std::filesystem::current_path();
}

}  // namespace

EarlierRun::EarlierRun(const std::filesystem::path& run, JournalFiles::Mode mode,
                       const std::vector<Override>& overrides)
    : folder(std::filesystem::absolute(run)),
      journal(run, mode),
      past(protocols::survey(*journal.read())) {
  if (past.entries == 0) {
    throw Mistake(fmt::format(
        "{}: the run ended before its journal had a first entry. Start it anew", run.string()));
  }
  std::ranges::for_each(overrides, require_harmless);
  federation =
      read_federation(past.opened.text, run / "journal", folder_for(past.opened), overrides);
}

}  // namespace tactus::rti
