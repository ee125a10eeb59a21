// This process's place in a job of mpirun or srun, as the environment tells it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tactus::rti {

struct Job {
  std::uint32_t rank = 0;
  std::uint32_t size = 1;
  bool on_one_host = false;  // False if that is not known.
  std::string id;            // The same for all its ranks. Empty if the launcher gives none.

  // None outside a job. Throws Mistake.
  static std::optional<Job> of_this_process();
  // Or else a federate that uses MPI would take itself for this rank.
  static void hide_from_children();
};

}  // namespace tactus::rti
