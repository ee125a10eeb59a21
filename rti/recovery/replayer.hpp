// Stands in for the RTI and all other federates, as one process goes through its past.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/message.hpp"
#include "protocols/recovery/catch_up.hpp"
#include "rti/federation/roster.hpp"
#include "rti/recovery/earlier_run.hpp"

namespace tactus::rti {

class Replayer {
 public:
  struct Outcome {
    enum class Status : std::uint8_t { agreed, differed, failed, interrupted };

    Status status = Status::failed;
    protocols::Ticks time = protocols::kBeforeTime;  // It agreed with the journal through this.
    std::string error;
  };

  Replayer(EarlierRun& run, const Roster& roster, Rank rank);

  // The time of the checkpoint that it begins with, or kBeforeTime.
  protocols::Ticks from() const { return course_.saved; }

  // Returns the answers. A hello begins anew.
  std::vector<protocols::Message> take(protocols::Message message);
  // The process has gone, or this one must. It changes no outcome that is known.
  void lose(const std::string& cause);
  void interrupt();

  bool has_begun() const { return begun_; }
  const std::optional<Outcome>& outcome() const { return outcome_; }

 private:
  void declare(protocols::Declaration declaration);
  void follow(protocols::Request& request);
  void fail_for(const protocols::Difference& difference);
  void conclude(Outcome::Status status, std::string error);
  std::string text(protocols::Ticks time) const;

  EarlierRun& run_;
  const Roster& roster_;
  std::optional<protocols::entry::Started> started_;
  protocols::CatchUp::Course course_;
  protocols::Ticks last_;  // The last instant that the journal holds whole.

  bool begun_ = false;
  std::optional<protocols::CatchUp> catch_up_;
  protocols::Ticks agreed_ = protocols::kBeforeTime;
  protocols::Ticks offered_ = protocols::kBeforeTime;
  std::optional<Outcome> outcome_;
  std::vector<protocols::Message> answers_;
};

}  // namespace tactus::rti
