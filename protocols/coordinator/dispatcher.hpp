// Turns a protocol's offers into grants, and holds events until a grant can carry them.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "protocols/coordinator/retainer.hpp"
#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

struct AddressedGrant {
  Rank rank;
  Grant grant;
};

class Dispatcher final : public Grants {
 public:
  // Reads `ledger`, and records its grants there.
  explicit Dispatcher(Ledger& ledger);

  // Takes the batches out of a request that the ledger has recorded.
  void route(Rank from, Request& request);

  // Hands a member that the ledger has just admitted what was kept for it.
  void release_retained(Rank rank);

  // For the offers that follow: no permit passes `end`, and the run goes on past `decided`. While
  // it is `held_up` by something outside, no grant is sent for which a member has no use.
  void open(Tag end, Ticks decided, bool held_up);
  void offer(Rank rank, Permit permit) override;
  void give(Rank rank, Permit permit) override;
  bool awaits(Rank rank, Rank sender) override;
  bool is_worth_cutting(Rank rank, Ticks span) const override;
  bool governs(Rank) const override { return true; }
  bool all_idle() const override { return ledger_.all_idle(); }
  // After the offers: the grants since the last call.
  std::vector<AddressedGrant> close();

  // The members have this many cores among them.
  void share_cores(std::size_t cores);
  // After `close`: a permit waits for a request, but only for a moment.
  bool holds_back() const { return holds_back_; }

  // Whether all are held to what a member with `overrun = false` may run.
  void forbid_overrun(bool forbidden) { no_overrun_ = forbidden; }
  // Whether grants ask for the changes that members keep.
  void want_details(bool details) { details_ = details; }
  // Sends a grant to each of these that has not been asked yet.
  void fetch_from(const std::vector<Rank>& ranks);

  // Sends on what is held for every member, with no permit.
  void forward_all();
  // The same for one member, which is to answer with a checkpoint.
  void ask_to_save(Rank rank);
  // For one that the ledger has replaced.
  void forget(Rank rank);

 private:
  struct Desk {
    std::vector<Batch> held;
    std::size_t held_bytes = 0;
    bool holds_events = false;  // And not only the headers of direct batches.
    std::vector<Rank> departed;
    Retainer retainer;
    // How far past its next tag a member may be let go. It keeps horizons finite, and starts small
    // so that a short run is not overrun by much.
    Ticks span{1};
    Tag reach = kNever;  // The bound that the span put on its last permit, if any.
    Ticks from{0};       // Its next time when it got that permit.
    Seconds granted_at = 0;
    std::optional<Seconds> awaits_since;  // While its next permit is held back.
    Seconds busy = 0;                     // As in its last waiting request.
    Seconds lasted = 1;                   // Its calls before that one.
    Ticks reached = kEndOfTime;           // With that request.
    // These two give its pace. Each permit counts half as much as the next.
    Seconds recent_seconds = 0;
    double recent_ticks = 0;
    bool details = false;  // As in its last grant.
  };
  enum class Use : std::uint8_t { none, later, now };

  static void adapt_span(Desk& desk, const Request& request);
  static void note_pace(Desk& desk, const Request& request);
  bool is_nearly_done(Rank sender) const;
  bool is_line_full() const;
  void shorten_line();
  void hold(Rank to, Batch batch);
  void see_off(Rank rank);
  void propose(Rank rank, Permit permit, bool always);
  Use use_of(Rank rank, const Permit& permit) const;
  void remind_of_actions();
  void grant(Rank rank, std::optional<Permit> permit);

  Ledger& ledger_;
  std::vector<Desk> desks_;
  Tag end_ = kNever;
  Ticks decided_ = kBeforeTime;
  bool held_up_ = false;
  bool no_overrun_ = false;
  bool details_ = false;
  bool were_all_idle_ = false;
  Tag gvt_when_idle_ = kNever;
  bool commits_are_urgent_ = false;
  std::size_t cores_ = ~std::size_t{0};
  bool holds_back_ = false;
  std::vector<Rank> line_;  // Those with brief calls that have just been let go.
  bool goes_in_rounds_ = false;
  bool round_is_open_ = false;  // The line held somebody when this decision began.
  std::vector<std::pair<Rank, Permit>> put_off_;  // In this decision.
  Seconds reminded_at_ = 0;
  std::vector<AddressedGrant> grants_;
};

}  // namespace tactus::protocols
