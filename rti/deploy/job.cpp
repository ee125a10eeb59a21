#include "rti/deploy/job.hpp"

#include <absl/strings/numbers.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <vector>

#include "rti/federation/federation.hpp"

namespace tactus::rti {
namespace {

struct Variables {
  const char* rank;
  const char* size;
  const char* ranks_here;
};

// Those of MPI come first, since mpirun may itself have been started by Slurm.
constexpr std::array kLaunchers{
    Variables{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE"},
    Variables{"PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS"},
    // The last is a number if there is one node, and else a list.
    Variables{"SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_STEP_TASKS_PER_NODE"}};

std::string value_of(const char* variable) {
  const char* value = std::getenv(variable);
  return value == nullptr ? "" : value;
}

}  // namespace

std::optional<Job> Job::of_this_process() {
  for (const Variables& names : kLaunchers) {
    const std::string rank = value_of(names.rank);
    const std::string size = value_of(names.size);
    if (rank.empty() || size.empty()) continue;
    Job job;
    if (!absl::SimpleAtoi(rank, &job.rank) || !absl::SimpleAtoi(size, &job.size) ||
        job.rank >= job.size) {
      throw Mistake(fmt::format("{}={} and {}={} are not a rank and a size", names.rank, rank,
                                names.size, size));
    }
    job.on_one_host = value_of(names.ranks_here) == size;
    job.id = value_of("OMPI_MCA_orte_precondition_transports") + value_of("PMIX_NAMESPACE") +
             value_of("SLURM_JOB_ID");
    // Under mpirun, only the ranks on other hosts are in a step.
    if (&names == &kLaunchers.back() || !value_of("PMI_JOBID").empty()) {
      job.id += "." + value_of("SLURM_STEP_ID") + "." + value_of("SLURM_RESTART_COUNT");
    }
    return job;
  }
  return std::nullopt;
}

void Job::hide_from_children() {
  std::vector<std::string> names;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string_view setting = *each;
    const bool is_choice = setting.starts_with("OMPI_ALLOW_");
    if (!is_choice && (setting.starts_with("OMPI_") || setting.starts_with("PMI_") ||
                       setting.starts_with("PMIX_")))
      names.emplace_back(setting.substr(0, setting.find('=')));
  }
  for (const std::string& name : names) unsetenv(name.c_str());
}

}  // namespace tactus::rti
