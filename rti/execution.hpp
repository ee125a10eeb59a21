// One run as the RTI sees it: the loop that joins the wire, the clock and the services.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "protocols/recovery/recovery.hpp"
#include "protocols/wire/server.hpp"
#include "rti/federation/membership.hpp"
#include "rti/launch/launcher.hpp"
#include "rti/observation/profiler.hpp"
#include "rti/observation/snapshot.hpp"
#include "rti/observation/time_trace.hpp"
#include "rti/observation/watchers.hpp"
#include "rti/output/printable.hpp"
#include "rti/output/progress.hpp"
#include "rti/output/recorder.hpp"
#include "rti/output/result.hpp"
#include "rti/output/trace.hpp"
#include "rti/scrutiny.hpp"
#include "rti/standstill.hpp"
#include "rti/time/holdings.hpp"
#include "rti/time/pacing.hpp"
#include "rti/time/timekeeping.hpp"

namespace tactus::rti {

class HlaPrograms;

struct ExecutionOptions {
  std::string token;
  bool digest = false;
  Trace* trace = nullptr;
  Launcher* launcher = nullptr;  // Of the processes that this one has started itself.
  Database* database = nullptr;  // For what [record] names.
  bool can_run_again = false;
  bool quiet = false;  // It shows no progress.
  protocols::Journal* journal = nullptr;
  protocols::Past past{};  // If the run is resumed.
  // Then called once all are back where the run was, before anything new is recorded.
  std::function<void()> when_caught_up{};
  Scrutiny scrutiny{};
};

std::uint32_t usable_cores();

class Execution {
 public:
  Execution(const Roster& roster, wire::Server& server, ExecutionOptions options);

  // Returns once the result is known and the federates have been told.
  Result run();

 private:
  using Clock = std::chrono::steady_clock;
  using Stage = Membership::Stage;

  // execution.cpp: the course of a run.
  void serve(std::chrono::milliseconds patience);
  std::chrono::milliseconds patience();
  void start();
  void advance_time();
  void note_choices();
  void note_stop(const protocols::Verdict& verdict);
  double seconds_so_far() const;
  void conclude(const protocols::Verdict& verdict);
  void interrupt(int signal);
  void fail(std::string error, const std::vector<Rank>& blamed, bool mistake = false);
  void announce(protocols::End end);
  bool winding_down() const;
  void complete_result();
  protocols::Ticks time_reached();

  // execution_messages.cpp: what peers say.
  void take(wire::Arrival&& arrival);
  void greet(wire::Peer peer, const protocols::Hello& hello);
  void take_from_member(Rank rank, protocols::Message&& message);
  void take_request(Rank rank, protocols::Request&& request);
  void pass_on(Rank rank, protocols::Detour detour);
  void take_from_launcher(wire::Peer peer, const protocols::Exited& exited);

  // execution_members.cpp: who comes and goes.
  void take_declaration(Rank rank, protocols::Declaration declaration);
  void enrol_latecomer(Rank rank);
  void send_start(Rank rank);
  void start_latecomers();
  void check_latecomers();
  void go_on_without(Rank rank, const std::string& cause);
  void drop(Rank rank);
  void dismiss(Rank rank, const protocols::End& end);
  void dismiss_latecomers();
  bool go_on_without_worker(Rank rank, const std::string& cause);
  void dismiss_busy_workers();
  void take_farewell(Rank rank, protocols::Farewell farewell);
  void release_departing();

  // execution_recovery.cpp: the journal, and processes that take the place of lost ones.
  void open_recovery();
  void send_beginning(Rank rank, protocols::Recovery::Beginning beginning);
  bool save_if_held();
  void mark_progress(bool durable);
  bool restart(Rank rank, const std::string& cause);
  void vacate(Rank rank);
  void make_way_for(const protocols::Hello& hello);
  bool is_awaited_back(const protocols::Hello& hello) const;
  void check_vacancies();
  bool is_away(Rank rank) const { return recovery_ && recovery_->is_away(rank); }
  std::vector<Rank> those_away() const;
  void fail_for(const protocols::Difference& difference);

  // execution_hla.cpp: HLA programs.
  void open_gateway();
  void greet_hla(wire::Peer peer, const protocols::Hello& hello);
  bool take_from_hla(wire::Arrival& arrival);
  void note_disconnection(Rank rank);
  void serve_hla();
  void probe_hla();
  void note_hla_exit(Rank rank, const std::string& cause, bool clean);
  void dismiss_hla();

  // execution_watch.cpp: what peers fail to say.
  void keep_watch();
  void discount(Clock::duration absence);
  bool overflows(Rank rank, const protocols::Request& request);
  void note_exit(Rank rank, const std::string& cause, bool clean = false);
  void fail_for_exit(Rank rank, const std::string& cause);
  void warn_of_loss(Rank rank, const std::string& cause, const char* consequence = "");
  bool is_launched(Rank rank) const;
  bool is_connected(wire::Peer peer) { return server_.is_up(peer); }
  bool exit_status_awaited() const;
  void probe();
  void lose_launcher(wire::Peer peer);
  void check_join_timeout();
  void show_progress();
  std::string where_the_run_is();

  // execution_observers.cpp: users who look on, and what they order.
  void greet_observer(wire::Peer peer, const protocols::Hello& hello);
  void take_order(wire::Peer peer, const protocols::Order& order);
  std::string obey(wire::Peer peer, const protocols::Order& order);
  void pause_at(protocols::Ticks time);
  void step(const std::string& length);
  void follow_pause();
  void send_taps(const std::vector<Rank>& ranks);
  void probe_observers();
  void dismiss_observers();

  // execution_status.cpp: what they are shown.
  void open_scrutiny();
  void note_request(Rank rank, protocols::Request& request);
  void note_grant(Rank rank, const protocols::Grant& grant, double now);
  Snapshot snapshot();
  Profile profile();
  protocols::Ticks current_instant();
  Snapshot::Process describe(Rank rank, const Holders& held);
  const char* state_of(Rank rank);
  void tell_of_standstill();

  // execution_stall.cpp: who holds the run back.
  Holders holders();
  Holders holders_of_start(const std::vector<Rank>& awaited) const;
  Holders holders_of_time();
  Headway headway();
  void check_stall();

  const Roster& roster_;
  const Federation& federation_;
  wire::Server& server_;
  ExecutionOptions options_;
  Membership membership_;
  std::vector<protocols::Declaration> declarations_;
  std::optional<Timekeeping> timekeeping_;
  std::optional<Pacing> pacing_;
  std::optional<Recorder> recorder_;
  std::optional<protocols::Recovery> recovery_;
  bool requests_pending_ = false;
  std::vector<Rank> departing_;             // They have said farewell, and are not yet released.
  std::vector<wire::Peer> idle_launchers_;  // Their processes have all left.
  std::vector<Rank> awaited_;               // Late federates whose time has come.
  std::vector<std::string> mishaps_;        // A warning for each, in case the run does not fail.
  bool told_of_detour_ = false;
  ProgressLine progress_;
  Holdings holdings_{roster_};
  Headway headway_;
  std::uint64_t steps_of_catching_up_ = 0;

  std::set<wire::Peer> observers_;
  std::optional<Watchers> watchers_;
  std::optional<Profiler> profiler_;
  std::optional<TimeTrace> time_trace_;
  std::vector<double>
      stirred_at_;  // By rank: when it last spoke or was let go, in `seconds_so_far`.
  // The coordinator has it too, but an order to pause may come before there is one.
  protocols::Ticks pause_ = protocols::kEndOfTime;
  std::vector<std::string> holding_;  // The conditions that have led to it.
  std::optional<Clock::time_point> paused_since_;
  // The time that the run has reached, and since when it has stood there unpaused.
  protocols::Ticks still_at_ = protocols::kBeforeTime;
  Clock::time_point still_since_ = Clock::now();
  bool told_of_standstill_ = false;

  std::shared_ptr<HlaPrograms> hla_;  // Null if the file has no FOM.
  wire::Peer gateway_{};
  bool gateway_has_news_ = false;
  bool told_hla_ = false;

  std::optional<protocols::End> end_;
  Result result_;

  Clock::time_point began_ = Clock::now();
  Clock::time_point watched_at_ = began_;
  Clock::time_point probed_at_ = began_;
  Clock::time_point recorded_at_ = began_;
  // These and the maps below start time-outs, and move on while the loop is held up.
  Clock::time_point joining_since_ = began_;
  Clock::time_point awaited_since_ = began_;
  Clock::time_point moved_at_ = began_;
  std::optional<Clock::time_point> ended_at_;
  std::optional<Clock::time_point> give_up_at_;  // On those that have not yet left.
  bool told_of_stragglers_ = false;
  std::map<Rank, Clock::time_point> lost_at_;       // When their connections were found closed.
  std::map<Rank, Clock::time_point> vacant_since_;  // Until another process has said hello.
};

}  // namespace tactus::rti
