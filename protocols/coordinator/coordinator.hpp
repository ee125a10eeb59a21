// The RTI's half of a run, as a state machine: requests go in, and grants and a verdict come out.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocols/coordinator/dispatcher.hpp"
#include "protocols/coordinator/verdict.hpp"
#include "protocols/ledger/ledger.hpp"
#include "protocols/monitor/monitor.hpp"
#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

class Coordinator {
 public:
  // Every member is taken to be in start-up until its first request.
  Coordinator(Ledger ledger, std::unique_ptr<Protocol> protocol, Monitor monitor,
              std::optional<Ticks> until);
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;

  void on_request(Rank rank, Request&& request);

  // Call it after one or more requests or answers, and again while it `has_more`, until there is a
  // verdict. `now` is the wall clock.
  std::vector<AddressedGrant> decide(Seconds now);
  bool has_more() const { return search_put_off_; }
  const std::optional<Verdict>& verdict() const { return verdict_; }

  // Where all members are on one host. While it then `holds_back` a permit, call `decide` within a
  // millisecond or so, in case the request that it counts on is late.
  void share_cores(std::size_t cores) { dispatcher_.share_cores(cores); }
  bool holds_back() const { return dispatcher_.holds_back(); }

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

  // The same until `pause_at(kEndOfTime)`, and the run does not end there. Members that have been
  // let go further do not come back. A breakpoint sets it too, before anybody has passed it.
  void pause_at(Ticks time) { pause_ = time; }
  Ticks pause() const { return pause_; }
  bool is_paused() const;
  // After `decide`.
  std::optional<Breakpoints::Hit> take_hit() { return std::exchange(hit_, {}); }

  // As `pace`, for a time that is not before `first_to_hold_at`. The run does not end there for
  // having reached `until`. kEndOfTime lets it go on.
  void hold_at(Ticks time) { hold_ = time; }
  Ticks hold() const { return hold_; }
  Ticks first_to_hold_at() const;
  // After `decide`: all rest there, and every call has committed.
  bool is_held() const;
  void ask_to_save(Rank rank) { dispatcher_.ask_to_save(rank); }

  // See Ledger::replace.
  void replace(Rank rank, Tag horizon);
  // Before the first request: an earlier run has decided this instant, and the monitor has been
  // shown its history.
  void resume_after(Ticks time);
  void expect_again(Rank rank, Ticks time) { ledger_.expect(rank, time); }
  // The last instant after which another run could take over.
  Ticks resumable() const {
    return held_ ? std::min(decided_, instant_before({held_->time})) : decided_;
  }
  bool has_failed(Rank rank) const { return failed_[rank]; }
  Ticks until() const { return until_; }

  // Ends the run where it is known not to have stopped yet.
  void interrupt();

  // The run has been followed up to this time.
  Ticks progress() const;
  // Every instant up to this one has been committed, and none before it stops the run.
  Ticks decided() const { return decided_; }
  // For the questions to users' functions and their answers, and for the measures.
  Monitor& monitor() { return monitor_; }
  const Ledger& ledger() const { return ledger_; }
  // The decisions that led to a permit, and what the protocol counts.
  Counters counters() const;
  std::vector<Choice> take_choices() { return protocol_->take_choices(); }

 private:
  Ticks last_allowed() const { return std::min({until_, pace_, pause_, hold_}); }
  Tag end() const;
  bool waits_for_search() const;

  // judging.cpp: whether the run is over.
  void judge();
  void look_for_breakpoints();
  bool take_finding();
  bool gives_up();
  bool is_frozen(std::vector<Rank> ranks) const;
  void finish(Status status, Ticks time);
  void fail();
  void fail(Finding finding);

  Ledger ledger_;
  Dispatcher dispatcher_{ledger_};
  std::unique_ptr<Protocol> protocol_;
  Monitor monitor_;
  Ticks until_;
  Ticks pace_ = kEndOfTime;
  Ticks pause_ = kEndOfTime;
  std::optional<Breakpoints::Hit> hit_;
  Ticks hold_ = kEndOfTime;
  std::uint64_t rounds_ = 0;

  Ticks reported_ = kBeforeTime;  // Every call up to it has been committed, and none has failed.
  Ticks decided_ = kBeforeTime;
  bool search_put_off_ = false;
  std::optional<Finding> held_;  // While all run on to a prospective stop.
  std::uint64_t judgments_ = 0;
  std::optional<Fault> fault_;  // The earliest so far.
  Rank faulty_ = 0;
  std::vector<bool> failed_;
  std::vector<Ticks> last_spun_;
  std::vector<Ticks> last_ran_;
  std::optional<Verdict> verdict_;
};

}  // namespace tactus::protocols
