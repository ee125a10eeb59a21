// Super-stepping (Tay, Tan and Shenoy, section 5). Its federate half is engine/forecaster.hpp.
#pragma once

#include "protocols/sync/steps.hpp"

namespace tactus::protocols {

// Time is cut into super-steps, each run by one technique: conventional stepping or piggy-backing.
// The last round of each goes to every federate, and is answered with a forecast. That boundary is
// the paper's clean slate, at which the host picks the next length and technique.
class Superstep final : public Protocol {
 public:
  explicit Superstep(const SyncSettings& settings) : settings_(settings) {}

  void decide(const Ledger& ledger, Grants& grants) override;
  void brief(const Ledger& ledger, Start& start) const override;
  Counters counters() const override;

 private:
  void begin_super_step(const Ledger& ledger, const Steps& steps);

  SyncSettings settings_;
  Tag start_;
  Tag boundary_{Ticks{0}, 0};
  bool at_boundary_ = true;
  bool conventional_ = false;
  std::uint64_t supersteps_ = 0;
  std::uint64_t to_stepped_ = 0;
  std::uint64_t to_piggyback_ = 0;
};

}  // namespace tactus::protocols
