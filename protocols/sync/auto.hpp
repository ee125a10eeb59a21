// "auto": runs the protocol that has proved fastest, and tries others where there is time to gain.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "protocols/sync/protocol.hpp"
#include "protocols/sync/trials.hpp"

namespace tactus::protocols {

// A protocol keeps nothing that it cannot rebuild from the ledger, so one can take over from
// another between two decisions. The boundary is GVT: every permit from then on is the new one's.
class Auto final : public Protocol {
 public:
  explicit Auto(const SyncSettings& settings) : settings_(settings) {}

  void decide(const Ledger& ledger, Grants& grants) override;
  Counters counters() const override;
  std::vector<Choice> take_choices() override { return std::exchange(choices_, {}); }

 private:
  // The others of each family do the same with less knowledge, or with more messages.
  enum Family : std::uint8_t { by_paths, by_windows, optimistic };

  struct Candidate {
    std::string name;
    std::unique_ptr<Protocol> protocol;
    Seconds rests_until = 0;
    double patience = 1;  // It grows with each trial that the candidate loses.
  };

  // What a window shows of the members that it governs.
  struct Signs {
    double members = 0;
    double speculators = 0;
    double cores = 0;      // That they can use.
    double density = 0;    // Calls of each in a lookahead.
    double grain = 0;      // Calls for each grant.
    double computing = 0;  // The share of the cores' time that goes to calls that commit.
  };

  void begin(const Ledger& ledger, const Grants& grants);
  void follow_trials(const Ledger& ledger, const Grants& grants);
  void recall_speculators(const Ledger& ledger, Grants& grants);
  Signs signs(const Ledger& ledger, const Grants& grants) const;
  void challenge(const Ledger& ledger, const Signs& signs);
  void rest(Family loser, const Ledger& ledger, double ratio);
  std::string reason(const Signs& signs) const;

  SyncSettings settings_;
  std::array<Candidate, 3> candidates_;
  Family holder_ = by_paths;
  Family challenger_ = by_paths;
  Family running_ = by_paths;
  bool recalling_ = false;  // Some member may still have an optimistic permit.
  Trials trials_;
  Signs before_trial_;
  double usual_grain_ = 0;
  int unusual_windows_ = 0;  // In a row.
  std::uint64_t switches_ = 0;
  std::vector<Choice> choices_;
};

}  // namespace tactus::protocols
