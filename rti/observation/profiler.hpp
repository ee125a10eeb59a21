// Samples the ledger, to learn who holds the run back and by which link. It is told the time.
#pragma once

#include <absl/functional/function_ref.h>

#include <map>
#include <vector>

#include "protocols/coordinator/coordinator.hpp"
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
  // The time since the last sample does not count.
  void skip_to(Seconds now) { sampled_at_ = now; }

  // `unreported` tells for how long a process has been computing since its last report.
  Profile profile(absl::FunctionRef<Seconds(Rank)> unreported) const;

 private:
  void sample(Seconds now);
  void note_progress();
  std::optional<Profile::Link> limiting_link() const;

  const Roster& roster_;
  const protocols::Coordinator& coordinator_;
  Seconds period_;
  Seconds sampled_at_ = 0;
  Seconds next_sample_ = 0;
  Seconds seconds_ = 0;
  std::vector<Seconds> critical_;
  std::vector<std::map<std::size_t, Seconds>> blocked_;  // By receiver, and its link's place.
  std::vector<Profile::Milestone> progress_;
  Seconds between_milestones_ = 0;
};

}  // namespace tactus::rti
