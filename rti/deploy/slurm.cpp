// A batch script for Slurm, with a task for the RTI and one for each process.
#include <fmt/core.h>

#include "rti/deploy/schedulers.hpp"
#include "rti/launch/shell.hpp"

namespace tactus::rti {

NewFiles slurm_script(const Plan& plan, const Roster& roster, std::uint32_t replications) {
  std::string text = fmt::format(
      "#!/bin/bash\n"
      "# Written by `tactus deploy slurm`. Submit it from its own folder, which all nodes must "
      "share.\n"
      "# With fewer tasks, they share the processes.\n"
      "#SBATCH --job-name={}\n"
      "#SBATCH --ntasks={}\n",
      plan.label, 1 + roster.everyone().size());
  if (roster.federation().journal) text += "#SBATCH --requeue\n#SBATCH --open-mode=append\n";
  std::vector<std::string> words{
      shell_word("./" + (plan.shared / plan.file).lexically_relative(plan.out).string())};
  for (const std::string& word : plan.settings) words.push_back(shell_word(word));
  if (plan.digest) words.emplace_back("--digest");

  if (replications > 0) {
    text += fmt::format(
        "#SBATCH --array=1-{}\n\n"
        "number=$(printf %0{}d \"$SLURM_ARRAY_TASK_ID\")\n"
        "seed=$(printf %u $(({} + SLURM_ARRAY_TASK_ID - 1)))\n",
        replications, std::to_string(replications).size(), roster.federation().seed);
    if (!roster.federation().pauses.empty()) words.push_back(shell_word("--set=stop.pause=[]"));
    words.emplace_back(R"(--seed="$seed" --runs="results/$number")");
  } else {
    words.emplace_back("--runs=results");
  }
  text += "\nexec srun \"${TACTUS:-tactus}\" node";
  for (const std::string& word : words) text += " \\\n  " + word;
  return {{"run.sbatch", text + "\n", 0777}};
}

}  // namespace tactus::rti
