// What the RTI knows of each process and link. Protocols read it, and keep nothing of their own
// that could not be rebuilt from it.
#pragma once

#include <absl/container/btree_set.h>
#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "protocols/ledger/terms.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

struct Account {
  Terms terms;
  std::vector<Link> predecessors;

  // The least tag at which it can still run or undo a call, given all that has been sent so far.
  Tag next = kStartUp;
  // The least tag on its way to it.
  Tag arriving = kNever;
  // It is blocked, and has seen every grant.
  bool idle = false;
  // It puts off its next call, and has seen every grant.
  bool pausing = false;
  bool absent = false;  // It joins late, and has not yet.
  bool resigned = false;
  bool away = false;  // A new process catches up in its place, and gets no grants yet.

  // As in its last request.
  Outlook outlook;
  Tag latest = kStartUp;
  Tag uncommitted = kNever;
  Tag withheld = kNever;
  Ticks needs_decided = kBeforeTime;
  bool saturated = false;
  std::optional<Forecast> forecast;
  Effort effort;
  Ticks first_action = kEndOfTime;

  Permit permit;  // The last that it was granted.
  std::uint64_t grants_sent = 0;
  std::uint64_t grants_seen = 0;
  std::size_t unreceived = 0;  // Of the batches that it has sent.

  bool present() const { return !absent && !resigned; }
  bool rests() const { return idle || pausing; }
  // The run cannot be settled beyond this before the member says more.
  Tag hold() const { return std::min(next, uncommitted); }

  // The least tag that it can send over `link`, if nothing new comes for it below `horizon`.
  Tag earliest_send(const Link& link, Tag horizon, Kinds kinds) const {
    return protocols::earliest_send(outlook, link, std::min(horizon, arriving), kinds);
  }
  // The same over all its links, if nothing new comes at all.
  Tag earliest_send(Kinds kinds) const;
};

class Ledger {
 public:
  using Queue = absl::btree_set<std::pair<Tag, Rank>>;

  // `start` is the time at which all but the late members start.
  explicit Ledger(std::vector<Terms> terms, Ticks start = {});

  void record_request(Rank rank, const Request& request);
  // For a batch that was kept back until its receiver joined.
  void record_batch(Rank from, Rank to, Tag least);
  void record_grant(Rank rank, const std::optional<Permit>& permit);
  // An absent member will start at `time`, which must lie above every granted horizon.
  void expect(Rank rank, Ticks time);
  void admit(Rank rank);
  // A new process takes the member's place. It gets all that has been sent so far some other way,
  // and has run the calls below `horizon`, which the old one had committed, when it first asks.
  void replace(Rank rank, Tag horizon);

  void set_clock(Seconds now) { clock_ = now; }

  // The wall clock at this decision.
  Seconds clock() const { return clock_; }
  Ticks start() const { return start_; }
  Rank size() const { return static_cast<Rank>(accounts_.size()); }
  const Account& operator[](Rank rank) const { return accounts_[rank]; }

  // The members whose outlook or arrivals have changed since `forget_changes`, perhaps repeated.
  const std::vector<Rank>& changes() const { return changes_; }
  void forget_changes() { changes_.clear(); }

  // The members that have something to do, earliest first.
  const Queue& by_next() const { return by_next_; }
  // Global virtual time: no call below it will run or be undone. Every batch is counted by its
  // sender and again by its receiver, so this is exact without a round of its own.
  Tag gvt() const { return least(by_next_); }
  // So no event or anti-message will be sent for a tag below this.
  Tag safe_for_all() const { return add(gvt(), least_lookahead_); }
  // Every call below this tag has been committed and reported.
  Tag settled() const { return std::min(gvt(), least(by_uncommitted_)); }
  // The least tag that a member has sent and not let out. Only the dispatcher need mind it.
  Tag least_withheld() const { return least(by_withheld_); }
  // No call at or above this tag has been allowed to commit.
  Tag highest_horizon() const { return highest_horizon_; }
  // Nor at or above this one to run.
  Tag highest_bound() const { return highest_bound_; }

  bool all_idle() const { return busy_ == 0; }
  std::size_t running() const { return busy_ - pausing_; }
  // Nothing happens soon without a grant.
  bool all_resting() const { return running() == 0; }
  bool anything_uncommitted() const { return !by_uncommitted_.empty(); }
  bool anything_in_flight() const { return in_flight_ != 0; }
  // The batches that have been sent to a member, and that it has not said it has.
  std::size_t in_flight_to(Rank rank) const { return inbound_[rank].in_flight.size(); }
  // Over the links, or over the members if there are none.
  Ticks least_lookahead() const { return least_lookahead_; }
  Ticks greatest_lookahead() const { return greatest_lookahead_; }

 private:
  struct Counts {
    std::uint64_t sent = 0;
    std::uint64_t received = 0;
  };
  struct InFlight {
    Rank from;
    std::uint64_t number;
    Tag least;
  };
  // The links into one member.
  struct Inbound {
    absl::flat_hash_map<Rank, Counts> links;
    std::vector<InFlight> in_flight;
  };

  static Tag least(const Queue& queue) { return queue.empty() ? kNever : queue.begin()->first; }

  void record_receipts(Rank rank, const Request& request);
  void update_next(Rank rank);
  void set_stance(Account& account, Stance stance);

  Ticks start_;
  Seconds clock_ = 0;
  std::vector<Account> accounts_;
  std::vector<Inbound> inbound_;
  std::vector<Rank> changes_;
  Queue by_next_;
  Queue by_uncommitted_;
  Queue by_withheld_;
  Tag highest_horizon_ = kStartUp;
  Tag highest_bound_ = kStartUp;
  std::size_t busy_;  // Not idle.
  std::size_t pausing_ = 0;
  std::size_t in_flight_ = 0;
  Ticks least_lookahead_ = kEndOfTime;
  Ticks greatest_lookahead_{0};
};

}  // namespace tactus::protocols
