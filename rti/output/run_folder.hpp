// The folder that holds what a run leaves: its results, and a log for each process.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tactus::rti {

// Makes `wanted`, or if that is empty a new folder under runs/, and returns its absolute path.
// Throws Mistake if it cannot be made or holds an earlier run.
std::filesystem::path make_run_folder(const std::filesystem::path& wanted,
                                      const std::string& federation);

// Makes a new folder in `runs`, and points the link `latest_of(runs)` at it.
std::filesystem::path add_run_folder(const std::filesystem::path& runs,
                                     const std::string& federation);
std::filesystem::path latest_of(const std::filesystem::path& runs);

// The folder itself if it is a run's, or else those of the runs below it, in the order of their
// names.
std::vector<std::filesystem::path> run_folders_in(const std::filesystem::path& top);

std::filesystem::path results_of(const std::filesystem::path& folder);
std::filesystem::path summary_of(const std::filesystem::path& folder);
std::filesystem::path log_of(const std::filesystem::path& folder, const std::string& process);
// Where a process notes at which times its log grew.
std::filesystem::path times_of(const std::filesystem::path& log);

// The log's last lines under a heading, ready to print; nothing if there are none. A federate that
// hears of the run's `error` mostly logs it, which is left out.
std::string end_of_log(const std::filesystem::path& log, const std::string& error);

}  // namespace tactus::rti
