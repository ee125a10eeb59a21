// One life of a simulated RTI, with its processes and links.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <variant>

#include "protocols/recovery/recovery.hpp"
#include "rti/time/timekeeping.hpp"
#include "tests/simulation/estate.hpp"
#include "tests/simulation/line.hpp"
#include "tests/simulation/scheduler.hpp"

namespace tactus::simulation {

using protocols::Grant;
using protocols::Rank;
using protocols::Request;
using protocols::Stance;
using protocols::Status;

// A process and its links.
struct Node {
  enum class Life : std::uint8_t {
    alive,
    tardy,   // It joins late, and has not even connected.
    dead,    // The RTI does not know yet.
    vacant,  // It knows, and waits for another.
  };

  Life life = Life::alive;
  std::unique_ptr<Process> process;                       // Null until it has joined.
  std::map<Rank, std::deque<protocols::Parcel>> parcels;  // By sender. None is empty.
  bool direct = false;
  bool putting_off = false;  // It waits for a peer, and has not told the RTI.
  std::deque<std::variant<Request, protocols::Checkpoint>> up;
  std::deque<std::variant<Grant, protocols::Recap, protocols::End>> down;
  std::unique_ptr<Line> line;  // Null if it cannot drop.
  bool started = false;
  bool waiting = false;
  bool pausing = false;
  bool has_news = false;  // Something has happened since its last request.
  std::optional<protocols::Farewell> farewell;
  std::deque<protocols::Question> questions;  // For a function's worker, which has no process.
};

class Network {
 public:
  Network(const Scenario& scenario, const Trial& trial, Estate& estate, Sightings& sightings);

  // None if the run is to be resumed.
  std::optional<FederatedResult> run() &&;

 private:
  // network.cpp: the turns.
  void launch(Rank rank, protocols::Start start);
  void join(Rank rank);
  std::optional<Turn> next_turn();
  void take_turn(Turn turn);
  void answer(Rank worker);
  void work(Node& node);
  void call_or_pause(Node& node);
  void send_parcels(Node& node);
  void hear_peer(Node& node);
  void send_request(Node& node, Stance stance);
  void hear(Node& node);
  void take_request(Rank rank, Request request);
  void announce_end();
  void decide();
  void close_links_of_released();
  void inspect(Rank rank, const Grant& grant);
  void sabotage(Grant& grant);
  void take_message(Rank rank);
  void take_choices_and_latecomers();

  // mishaps.cpp: faults, and the way back from them.
  rti::Federation draw_federation();
  void open_journal();
  protocols::Declaration declaration_of(Rank rank) const;
  void begin(Rank rank, protocols::Recovery::Beginning beginning);
  bool strike(Turn turn);
  bool is_delicate(Rank rank) const;
  void drop_connections();
  void crash(Rank rank);
  void move_on(Rank rank);
  void die();
  bool passes_recovery(Rank rank, Request& request);
  bool save_if_held();

  // audit.cpp: the end.
  void audit(const protocols::Verdict& verdict);
  void conclude(const protocols::Verdict& verdict);
  void note_counters();
  void take_steps();
  void require_actions_match_events(Moment last) const;
  void audit(const protocols::Difference& difference) const;
  bool has_deviated() const;
  static FederatedResult deviation();

  const Federate& federate_of(Rank rank) const;
  bool is_away(Rank rank) const { return recovery_ && recovery_->is_away(rank); }

  const Scenario& scenario_;
  const Trial& trial_;
  Estate& estate_;
  Sightings& sightings_;
  Dice& dice_ = estate_.dice;
  int patience_;  // The chance that a process puts off a request, when it may.
  // So that some runs are long enough for trials, and in some no time passes at all.
  protocols::Seconds turn_length_;
  protocols::Seconds clock_ = 0;
  protocols::Past past_;
  bool ends_early_ = false;  // Its `until` is sooner than the scenario's.
  rti::Federation federation_;
  rti::Roster roster_;
  rti::Timekeeping timekeeping_;
  protocols::Coordinator& coordinator_;
  std::optional<protocols::Recovery> recovery_;
  Names& names_;
  Scheduler scheduler_;
  std::vector<Node> nodes_;
  bool undecided_ = false;
  bool dropped_ = false;
  FederatedResult result_;
};

}  // namespace tactus::simulation
