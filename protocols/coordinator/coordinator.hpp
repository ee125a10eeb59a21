// The RTI's half of a run, as a state machine: requests go in, and grants and a verdict come out.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocols/coordinator/dispatcher.hpp"
#include "protocols/coordinator/monitor.hpp"
#include "protocols/coordinator/verdict.hpp"
#include "protocols/ledger/ledger.hpp"
#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

class Coordinator {
 public:
  // Every member is taken to be in start-up until its first request.
  Coordinator(Ledger ledger, std::unique_ptr<Protocol> protocol, Monitor monitor,
              std::optional<Ticks> until);
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;

  void on_request(Rank rank, Request request);

  // Call it after one or more requests, until there is a verdict. `now` is the wall clock.
  std::vector<AddressedGrant> decide(Seconds now);
  const std::optional<Verdict>& verdict() const { return verdict_; }

  // Late members. One that comes at no declared time is first given one, above every horizon.
  Ticks expect(Rank rank);
  // The absent members for whose start-up the run now waits. Ask after `decide`.
  std::vector<Rank> awaited() const;
  // For one of those, whose start goes out before any more grants.
  void admit(Rank rank);
  // Goes on as if the member had resigned at its last request.
  void drop(Rank rank);

  // From now on no call runs after `time`.
  void pace(Ticks time) { pace_ = time; }

  // Ends the run where it is known not to have stopped yet.
  void interrupt();

  // The run has been followed up to this time.
  Ticks progress() const;
  // Every instant up to this one has been committed, and none before it stops the run.
  Ticks decided() const { return decided_; }
  const Ledger& ledger() const { return ledger_; }
  // The decisions that led to a permit, and what the protocol counts.
  Counters counters() const;
  std::vector<Choice> take_choices() { return protocol_->take_choices(); }

 private:
  Ticks last_allowed() const { return std::min(until_, pace_); }
  Tag end() const;
  void judge();
  void finish(Status status, Ticks time);
  void fail();

  Ledger ledger_;
  Dispatcher dispatcher_{ledger_};
  std::unique_ptr<Protocol> protocol_;
  Monitor monitor_;
  Ticks until_;
  Ticks pace_ = kEndOfTime;
  std::uint64_t rounds_ = 0;

  Ticks decided_ = kBeforeTime;
  std::optional<Fault> fault_;  // The earliest so far.
  Rank faulty_ = 0;
  std::vector<Ticks> last_spun_;
  std::optional<Verdict> verdict_;
};

}  // namespace tactus::protocols
