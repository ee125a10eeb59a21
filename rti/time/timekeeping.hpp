// Puts a run together at the start barrier, from the file and the declarations.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "protocols/coordinator/coordinator.hpp"
#include "protocols/termination/stability.hpp"
#include "rti/federation/census.hpp"
#include "rti/output/series.hpp"

namespace tactus::rti {

// What a run is given besides its file.
struct Circumstances {
  bool digest = false;
  bool trace = false;
  std::uint64_t link_key = 0;
  std::uint32_t cores = 1;
  bool can_run_again = false;  // For a retrospective stop of federates that cannot roll back.
};

// The protocol that was asked for cannot run the federation.
class Unfit : public Mistake {
 public:
  using Mistake::Mistake;
};

// The time service of one run. It does no I/O.
class Timekeeping {
 public:
  // The declarations of late federates are not looked at. Throws Mistake or Unfit.
  Timekeeping(const Roster& roster, std::vector<protocols::Declaration> declarations,
              Circumstances circumstances);

  // Holds a late federate's declaration against the plan. Throws Mistake.
  void accept_latecomer(Rank rank, const protocols::Declaration& declaration);

  // Once for each rank; for a late one, when the coordinator awaits it.
  protocols::Start take_start(Rank rank);

  protocols::Coordinator& coordinator() { return *coordinator_; }
  const Census& census() const { return census_; }
  const std::vector<protocols::Kind>& kinds() const { return census_.kinds(); }
  const std::vector<Unconfirmed>& unconfirmed() const { return unconfirmed_; }
  const std::vector<Series>& series() const { return series_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // The message for a verdict that the run has failed.
  std::string explain(const protocols::Verdict& verdict) const;

 private:
  std::vector<protocols::Inbox> inboxes_;
  std::vector<std::uint64_t> resident_;
  Census census_;
  std::vector<protocols::Start> starts_;
  std::vector<Unconfirmed> unconfirmed_;
  std::vector<Series> series_;
  std::vector<std::string> warnings_;
  std::vector<std::optional<protocols::Doom::Cause>> dooms_;
  std::unique_ptr<protocols::Coordinator> coordinator_;
};

}  // namespace tactus::rti
