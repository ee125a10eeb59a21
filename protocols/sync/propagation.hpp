// A lookahead propagation network (Nicol, section 5): a safe horizon for each process, by shortest
// paths over the links.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// A process sends nothing before its own outlook allows, unless an arrival wakes it sooner; it then
// passes the bound on that arrival along, with its lookahead added. A horizon is the least bound
// over all paths. Each remembers which sender set it, so a change redoes only the horizons that it
// held.
class Propagation {
 public:
  explicit Propagation(Kinds kinds) : kinds_(kinds) {}

  // For when changes have been missed.
  void start_afresh() { *this = Propagation(kinds_); }
  // Call it at every decision, since the ledger then forgets its changes.
  void note_changes(const Ledger& ledger);
  // Brings the horizons up to date with the changes noted.
  void update(const Ledger& ledger);

  Tag horizon(Rank rank) const { return nodes_[rank].horizon; }
  // Offers its horizon, but at most `most`, to each idle member that has work below it. A `most`
  // goes with a barrier, at which none is made to wait for a core: it would miss the whole round.
  void offer(const Ledger& ledger, Grants& grants, Tag most = kNever);

  // How many bounds it has worked out.
  std::uint64_t evaluations() const { return evaluations_; }

 private:
  static constexpr Rank kNobody = ~Rank{0};

  struct Node {
    Tag horizon = kNever;
    Rank sender = kNobody;  // Whose bound the horizon is.
    bool relayed = false;   // That bound rests on the sender's own horizon.
    bool changed = false;
    bool stale = false;
    bool candidate = false;
  };

  void mark_stale(const Ledger& ledger, Rank sender, bool only_relayed);
  void relax(const Ledger& ledger, Rank sender, const Link& link);
  void enlist(Rank rank);
  std::int64_t span_of(const Ledger& ledger, Rank rank) const;
  Tag even_share(const Ledger& ledger, const Grants& grants, Rank rank) const;

  Kinds kinds_;
  std::vector<Node> nodes_;
  std::vector<Rank> changed_;
  std::vector<Rank> stale_;
  std::vector<std::pair<Tag, Rank>> frontier_;  // A heap.
  std::vector<Rank> candidates_;                // All that may have a use for their horizon.
  std::size_t held_back_ = 0;                   // Of those, by the last offer.
  std::uint64_t evaluations_ = 0;
};

// A protocol with no barrier: each process gets its horizon as soon as it has a use for it. Such
// protocols differ in the kinds of lookahead that they propagate.
class Asynchronous : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    network_.note_changes(ledger);
    network_.update(ledger);
    network_.offer(ledger, grants);
  }

  void resume(const Ledger&) override { network_.start_afresh(); }

 protected:
  explicit Asynchronous(Kinds kinds) : network_(kinds) {}

 private:
  Propagation network_;
};

}  // namespace tactus::protocols
