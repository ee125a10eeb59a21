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

  // The least tag at which it can still run or undo a call, given all that has been sent so far.
  Tag next = kStartUp;
  // It is blocked, and has seen every grant.
  bool idle = false;
  bool resigned = false;

  // As in its last request.
  Tag reported = kStartUp;
  Tag uncommitted = kNever;
  Ticks needs_decided = kBeforeTime;
  bool listening = true;
  bool saturated = false;

  std::uint64_t grants_sent = 0;
  std::uint64_t grants_seen = 0;
};

class Ledger {
 public:
  using Queue = absl::btree_set<std::pair<Tag, Rank>>;

  explicit Ledger(std::vector<Terms> terms);

  void record_request(Rank rank, const Request& request);
  void record_grant(Rank rank);

  Rank size() const { return static_cast<Rank>(accounts_.size()); }
  const Account& operator[](Rank rank) const { return accounts_[rank]; }

  // The members that have something to do, earliest first.
  const Queue& by_next() const { return by_next_; }
  // Global virtual time: no call below it will run or be undone. Every batch is counted by its
  // sender and again by its receiver, so this is exact without a round of its own.
  Tag gvt() const { return least(by_next_); }
  // Every call below this tag has been committed and reported.
  Tag settled() const { return std::min(gvt(), least(by_uncommitted_)); }

  bool all_idle() const { return busy_ == 0; }
  bool anything_in_flight() const { return in_flight_ != 0; }
  // Over the members that send to another process, or over all if none does.
  Ticks least_lookahead() const { return least_lookahead_; }

 private:
  struct Link {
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
    absl::flat_hash_map<Rank, Link> links;
    std::vector<InFlight> in_flight;
    Tag least = kNever;
  };

  static Tag least(const Queue& queue) { return queue.empty() ? kNever : queue.begin()->first; }

  void record_batch(Rank from, const Batch& batch);
  void record_receipts(Rank rank, const Request& request);
  void update_next(Rank rank);
  void set_idle(Account& account, bool idle);

  std::vector<Account> accounts_;
  std::vector<Inbound> inbound_;
  Queue by_next_;
  Queue by_uncommitted_;
  std::size_t busy_;
  std::size_t in_flight_ = 0;
  Ticks least_lookahead_ = kEndOfTime;
};

}  // namespace tactus::protocols
