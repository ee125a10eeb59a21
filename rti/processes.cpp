#include "rti/processes.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>

#include "rti/federation/kinds.hpp"
#include "rti/interruption.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

fs::path adapter_of(FederateKind kind) { return program_folder() / ("tactus-" + name_of(kind)); }

fs::path file_of(const Roster& roster, Rank rank) {
  std::error_code ignored;
  return fs::weakly_canonical(roster.federation().folder / roster[rank].process.file, ignored);
}

std::string objection_to_file(const Roster& roster, Rank rank) {
  const fs::path file = file_of(roster, rank);
  std::error_code ignored;
  if (fs::is_directory(file, ignored)) return "is a folder";
  if (roster[rank].federate.kind != FederateKind::recorder) {
    return fs::exists(file, ignored) ? "" : "is not found";
  }
  for (Rank other = 0; other < roster.size(); ++other) {
    const auto& [federate, process] = roster[other];
    if (other == rank || !runs_a_file(federate.kind) || file_of(roster, other) != file) continue;
    return fmt::format(R"(would be overwritten, and is the file of "{}" too)", process.name);
  }
  return "";
}

std::string objection_to_adapter(const Roster& roster, Rank rank) {
  const auto& [federate, process] = roster[rank];
  if (std::error_code ignored; !fs::exists(adapter_of(federate.kind), ignored)) {
    return fmt::format(R"({}: federate "{}" has kind "{}", but Tactus was built without that )"
                       "simulator. Install it, and build again",
                       federate.origin_of("kind"), federate.name, name_of(federate.kind));
  }
  const std::string why = objection_to_file(roster, rank);
  if (why.empty()) return "";
  return fmt::format(R"({}: the file "{}" of federate "{}" {})", federate.origin_of("file"),
                     process.file, federate.name, why);
}

std::string lack_of_command(const Federate& federate) {
  return fmt::format(
      R"({}: federate "{}" has no command. Give it one, or use `tactus rti` and start it by hand)",
      federate.origin, federate.name);
}

}  // namespace

void require_commands(const Roster& roster) {
  for (const Rank rank : roster.everyone()) {
    const auto& [federate, process] = roster[rank];
    if (!runs_a_file(federate.kind) && process.command.empty())
      throw Mistake(lack_of_command(federate));
  }
}

void check_commands(const Roster& roster, const std::vector<Rank>& ranks, bool required) {
  std::vector<std::string> mistakes;
  for (const Rank rank : ranks) {
    const auto& [federate, process] = roster[rank];
    std::string mistake;
    if (runs_a_file(federate.kind)) {
      mistake = objection_to_adapter(roster, rank);
    } else if (process.command.empty()) {
      if (!required) continue;
      mistake = lack_of_command(federate);
    } else if (const auto why =
                   why_not_executable(process.command[0], roster.federation().folder)) {
      mistake = fmt::format(R"({}: the program "{}" of federate "{}" {})",
                            federate.origin_of("command"), process.command[0], federate.name, *why);
    }
    if (!mistake.empty() && (mistakes.empty() || mistakes.back() != mistake)) {
      mistakes.push_back(std::move(mistake));
    }
  }
  if (!mistakes.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes, "\n")));
}

// ZeroMQ aborts if it cannot start a thread, and says little.
void make_room_for_processes(std::size_t federates) {
  constexpr rlim_t kThreadsOfEach = 4;
  const rlim_t needed = kThreadsOfEach * (federates + 2);
  const auto require = [&](rlim_t limit, const char* remedy) {
    if (limit >= needed) return;
    throw std::runtime_error(
        fmt::format("this federation needs {} processes and threads, and the limit is {}. Raise {}",
                    needed, limit, remedy));
  };
  rlimit limit{};
  getrlimit(RLIMIT_NPROC, &limit);
  if (getuid() != 0) require(limit.rlim_max, "it with `ulimit -u`");
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NPROC, &limit);
  if (rlim_t most = 0; std::ifstream("/sys/fs/cgroup/pids.max") >> most)
    require(most, "pids.max of its control group, as `docker run --pids-limit` does");
}

std::vector<Launch> make_launches(const Roster& roster, const std::vector<Rank>& ranks,
                                  const std::filesystem::path& run_folder) {
  std::vector<Launch> launches;
  for (const Rank rank : ranks) {
    const auto& [federate, process] = roster[rank];
    Launch& launch = launches.emplace_back();
    launch.name = process.name;
    launch.command = process.command;
    launch.restarts = federate.restart > 0;
    if (federate.kind != FederateKind::native) {
      if (federate.function) launch.command.insert(launch.command.begin(), "--function");
      launch.command.insert(launch.command.begin(), adapter_of(federate.kind));
    }
    launch.folder = roster.federation().folder;
    launch.environment = {"TACTUS_FEDERATE=" + process.name, "TACTUS_LOG_TIMES="};
    if (run_folder.empty()) continue;
    launch.log = log_of(run_folder, process.name);
    launch.environment.back() += times_of(launch.log);
    launch.environment.push_back("TACTUS_LOG=" + launch.log.string());
    if (federate.kind != FederateKind::native) continue;
    // A line must reach the log within its call, to get that call's time.
    for (const std::string name : {"PYTHONUNBUFFERED", "GFORTRAN_UNBUFFERED_PRECONNECTED"}) {
      if (std::getenv(name.c_str()) == nullptr) launch.environment.push_back(name + "=1");
    }
  }
  return launches;
}

std::vector<std::string> joining_environment(const Federation& federation,
                                             const std::string& address, const std::string& token,
                                             const std::filesystem::path& keys) {
  return {"TACTUS_RTI=" + address, "TACTUS_FEDERATION=" + federation.name, "TACTUS_TOKEN=" + token,
          "TACTUS_KEYS=" + (keys.empty() ? "" : std::filesystem::absolute(keys).string()),
          fmt::format("TACTUS_JOIN_TIMEOUT={}", federation.join_timeout)};
}

void note_late_exit(const Exit& exit, Result& result) {
  if (exit.clean || std::ranges::count(result.dismissed, exit.name) > 0) return;
  if (std::ranges::count(result.cut_off, exit.name) > 0) return;
  result.warnings.push_back(
      fmt::format(R"(federate "{}" {} after its part in the run was over)", exit.name, exit.cause));
  if (result.error.empty()) result.blamed.push_back(exit.name);
}

void await_exits(Launcher& launcher, double seconds, Result& result) {
  using namespace std::chrono_literals;
  const auto began = std::chrono::steady_clock::now();
  const auto awaited = [&] {
    auto names = launcher.running();
    std::erase_if(names,
                  [&](const auto& name) { return std::ranges::count(result.dismissed, name) > 0; });
    return names;
  };
  while (!awaited().empty() && interruption() == 0) {
    if (std::chrono::steady_clock::now() - began >= std::chrono::duration<double>(seconds)) {
      result.warnings.push_back(fmt::format(
          R"(ending "{}", which did not exit within the exit_timeout of {} s after the run)",
          fmt::join(awaited(), "\", \""), seconds));
      break;
    }
    for (const Exit& exit : launcher.exits(50ms)) note_late_exit(exit, result);
  }
}

}  // namespace tactus::rti
