// How a federation's processes are started, and seen off after a finished run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "rti/federation/roster.hpp"
#include "rti/launch/launcher.hpp"
#include "rti/output/result.hpp"

namespace tactus::rti {

// Throws Mistake for each of the ranks whose command cannot be executed, or is missing though
// `required`.
void check_commands(const Roster& roster, const std::vector<Rank>& ranks, bool required);

// The same for a missing command alone, where the programs are on other hosts.
void require_commands(const Roster& roster);

// Raises this process's limit on processes as far as it may. Throws std::runtime_error if that, or
// the limit of its control group, is too low for so many federates.
void make_room_for_processes(std::size_t federates);

// With an empty `run_folder`, the processes write to standard error.
std::vector<Launch> make_launches(const Roster& roster, const std::vector<Rank>& ranks,
                                  const std::filesystem::path& run_folder);

// The environment by which a process finds its RTI.
std::vector<std::string> joining_environment(const Federation& federation,
                                             const std::string& address, const std::string& token,
                                             const std::filesystem::path& keys = {});

// Warns if a process has failed after its part in the run was over.
void note_late_exit(const Exit& exit, Result& result);

// Waits up to `seconds` for every process to exit, or until an interruption. Warns of each that
// fails, and of those that still run.
void await_exits(Launcher& launcher, double seconds, Result& result);

}  // namespace tactus::rti
