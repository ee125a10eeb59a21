// The HLA programs of a run: which have connected, and the gate at which each waits before it first
// sends in timestamp order or advances. It opens when all have come, so no subscription is too late
// and nobody's time runs away, however slowly a program starts.
#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "rti/federation/roster.hpp"
#include "rti/hla/desk.hpp"
#include "rti/hla/gateway.hpp"
#include "rti/hla/save_folder.hpp"
#include "rti/standstill.hpp"

namespace tactus::rti {

class HlaPrograms {
 public:
  HlaPrograms(const Roster& roster, wire::Server& server);

  Gateway& gateway() { return gateway_; }

  // A program may connect any number of times.
  void admit(wire::Peer peer, Rank rank);
  std::optional<Rank> rank_of(wire::Peer peer) const;
  // Throws BrokenInvariant.
  const Desk& desk() const { return desk_; }
  void take(wire::Peer peer, protocols::Message message);

  // It has exited, or has disconnected and nobody would tell of its exit.
  void finish(Rank rank);
  bool is_connected(Rank rank) const;
  std::vector<Rank> unfinished() const;
  // Those whose connections have closed, each with whether it was still joined.
  std::vector<std::pair<Rank, bool>> find_lost();

  // Makes the grants that are due, and returns the gateway's next word to the RTI.
  std::optional<protocols::Message> settle();
  void send_mail() { desk_.send_mail(); }
  void dismiss_all(const std::string& cause);

  // Those that keep the gateway's time from moving.
  Holders holders();
  Rank rank_at(protocols::hla::Connection connection) const;

  // Why the result depends on the wall clock.
  std::vector<std::string> doubts() const;

 private:
  using Clock = std::chrono::steady_clock;

  struct Program {
    bool at_gate = false;
    bool finished = false;
  };
  struct Line {
    Rank rank = 0;
    std::deque<protocols::Message> held;
  };

  void pass_on(wire::Peer peer, Line& line);
  void try_gate();

  const Roster& roster_;
  SaveFolder saves_;
  Gateway gateway_;
  Desk desk_;
  std::map<Rank, Program> programs_;
  std::map<wire::Peer, Line> lines_;
  bool serving_ = false;  // The run has started.
  bool open_ = false;
  std::optional<Clock::time_point> waited_since_;
  std::vector<Rank> late_;
  std::set<Rank> vanished_;
};

}  // namespace tactus::rti
