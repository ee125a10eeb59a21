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

  // Call it after one or more requests, until there is a verdict.
  std::vector<AddressedGrant> decide();
  const std::optional<Verdict>& verdict() const { return verdict_; }

  // Ends the run where it is known not to have stopped yet.
  void interrupt();

  // The run has been followed up to this time.
  Ticks progress() const;
  const Ledger& ledger() const { return ledger_; }

 private:
  void judge();
  void finish(Status status, Ticks time);
  void fail();

  Ledger ledger_;
  Dispatcher dispatcher_{ledger_};
  std::unique_ptr<Protocol> protocol_;
  Monitor monitor_;
  Ticks until_;

  Ticks decided_ = kBeforeTime;
  std::optional<Fault> fault_;  // The earliest so far.
  Rank faulty_ = 0;
  std::vector<Ticks> last_spun_;
  std::optional<Verdict> verdict_;
};

}  // namespace tactus::protocols
