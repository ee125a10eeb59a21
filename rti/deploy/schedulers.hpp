// The files by which each scheduler runs a federation. All throw Mistake.
#pragma once

#include "rti/deploy/plan.hpp"
#include "rti/output/new_files.hpp"

namespace tactus::rti {

// It reads its keys from keys/, and writes to results/.
NewFiles compose_project(const Plan& plan);

// With no `folder_in_image`, the shared folder travels in a ConfigMap.
NewFiles kubernetes_objects(const Plan& plan, const Roster& roster,
                            const std::filesystem::path& folder_in_image);

// With replications, it is a job array.
NewFiles slurm_script(const Plan& plan, const Roster& roster, std::uint32_t replications);

}  // namespace tactus::rti
