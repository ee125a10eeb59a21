// What a synchronization protocol is: a policy that reads the ledger and offers permits. Its
// federate half is the engine's reading of a Permit, and of what `brief` puts in the start.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/ledger/ledger.hpp"
#include "protocols/messages/joining.hpp"
#include "protocols/messages/running.hpp"
#include "protocols/sync/settings.hpp"
#include "protocols/sync/statistics.hpp"

namespace tactus::protocols {

// Every permit is cut back to the run's own bounds. In a mixed federation a protocol reads the
// whole ledger and governs only some members; what it offers the others is dropped.
class Grants {
 public:
  // Says how far a member may go. The permit is sent only if the member has a use for it, so a
  // protocol may offer freely.
  virtual void offer(Rank rank, Permit permit) = 0;
  // The same, but it is sent and answered even if the member has nothing to do. Only when all are
  // idle.
  virtual void give(Rank rank, Permit permit) = 0;

  // Whether its permit had better wait, for a core or for the next request of the sender that
  // bounds it, and be longer. If so, another decision comes soon, even with no request. If not,
  // offer it.
  virtual bool awaits(Rank rank, Rank sender) = 0;
  // Whether a permit of this span is worth one more round trip, if others can run beside it then.
  virtual bool is_worth_cutting(Rank rank, Ticks span) const = 0;

  virtual bool governs(Rank rank) const = 0;
  // Of those that it governs.
  virtual bool all_idle() const = 0;

  void offer_all(const Ledger& ledger, Permit permit) {
    for (Rank rank = 0; rank < ledger.size(); ++rank) offer(rank, permit);
  }
  void give_all(const Ledger& ledger, Permit permit) {
    for (Rank rank = 0; rank < ledger.size(); ++rank) give(rank, permit);
  }
  void offer_all_with_work_before(const Ledger& ledger, Tag horizon) {
    for (const auto& [next, rank] : ledger.by_next()) {
      if (next >= horizon) break;
      offer(rank, {.horizon = horizon});
    }
  }

 protected:
  ~Grants() = default;
};

class Protocol {
 public:
  virtual ~Protocol() = default;

  // Called after each change of the ledger. If every member is idle, it must let one go on.
  virtual void decide(const Ledger& ledger, Grants& grants) = 0;
  // Called first if it has missed decisions, because another protocol made them.
  virtual void resume(const Ledger&) {}

  // Whether events must take direct links, whatever the file says.
  virtual bool needs_direct_links() const { return false; }
  // Why it cannot govern this member, if so.
  virtual std::optional<std::string> objection(const Ledger&, Rank) const { return std::nullopt; }
  // Switches on what its federate half needs.
  virtual void brief(const Ledger&, Start&) const {}
  // For the result's statistics.
  virtual Counters counters() const { return {}; }
  // Those since the last call.
  virtual std::vector<Choice> take_choices() { return {}; }
};

}  // namespace tactus::protocols
