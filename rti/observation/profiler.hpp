// Samples the ledger, to learn who holds the run back and by which link. It is told the time.
#pragma once

#include <absl/functional/function_ref.h>

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "protocols/coordinator/coordinator.hpp"
#include "protocols/ledger/waits.hpp"
#include "rti/federation/roster.hpp"
#include "rti/observation/profile.hpp"

namespace tactus::rti {

class Profiler {
 public:
  using Seconds = protocols::Seconds;

  Profiler(const Roster& roster, const protocols::Coordinator& coordinator);

  // Call it just before the ledger changes. A state that has lasted long is then the more likely to
  // be seen, as it should be.
  void before_change(Seconds now) {
    if (now >= next_sample_) sample(now);
  }
  // For a grant that the last decision has made.
  void note_permit(Rank rank) {
    Receiver& receiver = receivers_[rank];
    if (std::exchange(receiver.is_due, false))
      receiver.ends_permit = link_that_ends_permit(coordinator_.ledger(), rank);
  }
  // The time since the last sample does not count.
  void skip_to(Seconds now) { sampled_at_ = now; }

  // `unreported` tells for how long a process has been computing since its last report.
  Profile profile(absl::FunctionRef<Seconds(Rank)> unreported) const;

 private:
  // Links are known by their places among its predecessors.
  struct Receiver {
    Seconds engaged = 0;  // It was there, and had calls to make.
    std::map<std::size_t, Seconds> bounded;
    // A sample alone would miss a link whose sender always reports before its receiver does.
    std::optional<std::size_t> ends_permit;
    bool is_due = true;  // One permit for each sample is looked at.
  };

  void sample(Seconds now);
  void note_progress();
  std::optional<Profile::Link> limiting_link(const std::vector<Seconds>& waited) const;

  const Roster& roster_;
  const protocols::Coordinator& coordinator_;
  Seconds period_;
  Seconds sampled_at_ = 0;
  Seconds next_sample_ = 0;
  Seconds seconds_ = 0;
  std::vector<Seconds> critical_;
  std::vector<Receiver> receivers_;
  std::vector<Profile::Milestone> progress_;
  Seconds between_milestones_ = 0;
};

}  // namespace tactus::rti
