// Gathers what committed calls have produced, until the RTI has it and has looked past it.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "protocols/engine/attributes.hpp"
#include "protocols/engine/forecaster.hpp"
#include "protocols/messages/ending.hpp"
#include "protocols/messages/joining.hpp"
#include "protocols/messages/recovery.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// A side effect of a call, which waits until the run is known to get that far.
struct Action {
  Tag tag;
  Id who;
  std::function<void()> perform;
};

// What one call produces besides its sends. None of it leaves the process before the call commits.
struct Effects {
  struct Setting {
    std::uint32_t slot;
    double value;
  };

  Tally tally;
  std::size_t bytes = 0;  // Roughly what it makes others hold.
  bool ran = false;       // False if the call only discarded the events of a halted actor.
  bool resigned = false;
  std::unique_ptr<Fault> fault;
  absl::InlinedVector<Setting, 1> settings;  // Of the attributes that the process keeps.
  std::vector<Change> changes;               // Of the others.
  std::vector<Publication> publications;
  std::vector<Delivery> deliveries;
  std::vector<Action> actions;

  void clear() {
    tally = {};
    bytes = 0;
    ran = resigned = false;
    fault.reset();
    while (!settings.empty()) settings.pop_back();  // Unlike `clear`, this keeps its room.
    changes.clear();
    publications.clear();
    deliveries.clear();
    actions.clear();
  }
};

class Output {
 public:
  explicit Output(const Directory& directory);

  bool keeps(std::uint32_t slot) const { return attributes_.keeps(slot); }
  // For a call that is final, in place of a setting in its effects.
  void keep(Tag tag, ActorIndex actor, std::uint32_t slot, double value) {
    attributes_.keep(tag, actor, slot, value);
  }

  // Calls commit in the order of their times. Leaves `effects` clear.
  void commit(Tag tag, ActorIndex actor, Effects& effects);

  // For an error that no rollback can mend.
  void fail(Fault fault);

  // The run does not stop before `time`, so earlier subtotals can go.
  void decided(Ticks time);
  void give_details(bool details) {
    owes_details_ = details && (owes_details_ || !details_);
    details_ = details;
  }
  bool owes_details() const { return owes_details_; }

  // The backlog is all that the RTI has yet to look past. Bounding it bounds how far a federate
  // overruns the stop, and what a fast sender can pile up before a slow receiver.
  bool too_far_ahead_for(Ticks time) const {
    return bytes_ - entries_[first_].bytes > most_backlog_ && time > committed_.last_ran;
  }
  // Deciding this instant halves the backlog.
  Ticks middle_of_backlog() const;

  bool resigned() const { return committed_.resigned; }
  // No call after this tag can matter, since one has failed at it.
  Tag failed_at() const { return failed_at_; }
  std::size_t unsent_bytes() const { return unsent_bytes_; }

  // For the calls since the last forecast. Only if the start has asked for forecasts.
  Forecast forecast(Ticks boundary) { return forecaster_.value().forecast(boundary); }

  std::uint64_t calls() const { return calls_; }

  // Those of the decided instants, in an order that is the same in every run.
  bool has_due_actions() const { return first_action() <= decided_; }
  std::vector<Action> take_due_actions();
  Ticks first_action() const { return actions_.empty() ? kEndOfTime : actions_.front().tag.time; }
  Ticks last_action() const { return actions_.empty() ? kBeforeTime : actions_.back().tag.time; }

  Tag through() const { return committed_.through; }
  // The checkpoint has its actors already.
  void save(Checkpoint& checkpoint);
  void restore(const Checkpoint& checkpoint);
  // While a process catches up, it has no limit to its backlog and makes no forecast.
  void finish_catching_up(const Start& start);

  Committed take();
  // From the last decided instant on.
  std::vector<Subtotal> subtotals() const;
  std::vector<Change> take_kept() { return attributes_.outcome(); }

 private:
  // That leaves room for a few kept changes.
  static constexpr std::size_t kBytesPerInstant = 256;

  struct Entry {
    Subtotal subtotal;
    std::uint64_t bytes = 0;  // Also a running total.
  };

  void look_ahead(const Start& start, Ticks from);
  void commit_rare(Tag tag, ActorIndex actor, Effects& effects);

  Attributes attributes_;
  bool details_ = false;
  bool owes_details_ = false;
  bool report_instants_;
  std::int32_t spin_;
  std::uint64_t most_backlog_ = ~std::uint64_t{0};
  std::optional<Forecaster> forecaster_;
  Committed committed_;
  Tag failed_at_ = kNever;
  std::size_t unsent_bytes_ = 0;
  std::deque<Action> actions_;
  Ticks decided_ = kBeforeTime;
  Tally tally_;
  std::uint64_t calls_ = 0;
  std::uint64_t bytes_ = 0;
  std::vector<Entry> entries_{{{kBeforeTime, {}}, 0}};
  std::size_t first_ = 0;  // The last entry that is decided. Those before it are garbage.
};

}  // namespace tactus::protocols
