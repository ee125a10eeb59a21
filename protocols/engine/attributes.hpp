// The committed values of the attributes that a process keeps to itself or must check.
//
// Most of the time the RTI needs no more than the range of each term. So a change costs a line in a
// log, and the new lines are worked through in one go before a request. The log reaches back to the
// last decided instant, and from it the process can tell the values at any later one.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "protocols/engine/directory.hpp"
#include "protocols/engine/partial.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Attributes {
 public:
  explicit Attributes(const Directory& directory);

  bool keeps(std::uint32_t slot) const { return columns_[slot].keeping != Keeping::none; }

  // In the order in which calls commit. The first is for an attribute that it keeps.
  void keep(Tag tag, ActorIndex actor, std::uint32_t slot, double value) {
    log_of(columns_[slot].keeping).entries.emplace_back(tag, slot, actor, value);
  }
  void check(Tag tag, ActorIndex actor, const Change& change) {
    if (columns_[change.slot].counter) check_counter(tag, actor, change);
  }

  // The first value that has broken the rule of a counter, among all that have been reported.
  std::optional<Fault> take_breach() { return std::exchange(breach_, {}); }

  void decided(Ticks time);
  // Fills in what a request says of them.
  void report(bool details, Committed& committed);
  // All that the RTI lacks for their values at the decided instant.
  std::vector<Change> outcome();

  // For a checkpoint, right after a report.
  std::vector<Change> values_of(ActorIndex actor) const;
  // Before the first report. The values are as if a start-up at `time` had set them.
  void forget_start_up();
  void restore(Ticks time, ActorIndex actor, const Change& value);
  // The next report has a stretch even if nothing has changed.
  void report_terms_again();

 private:
  struct Column {
    Keeping keeping = Keeping::none;
    bool counter = false;
    std::vector<double> values;      // By actor.
    std::vector<double> told;        // The last that the RTI has of each.
    std::vector<std::size_t> terms;  // Those that load it.
  };

  struct Log {
    struct Entry {
      Entry(Tag tag, std::uint32_t slot, ActorIndex actor, double value)
          : time(tag.time), microstep(tag.microstep), slot(slot), actor(actor), value(value) {}

      Ticks time;
      std::int32_t microstep;
      std::uint32_t slot;
      ActorIndex actor;
      double value;  // The new one, and once the entry has been worked through, the old one.
    };

    std::vector<Entry> entries;
    std::size_t first = 0;        // Those before it are decided, and garbage.
    std::size_t fresh = 0;        // Those before it have been worked through.
    Ticks dropped = kBeforeTime;  // The last instant of those, if the RTI has yet to hear of them.
    Ticks from = kEndOfTime;      // The first instant that the RTI has not heard of.
  };

  // The actors that count in a term.
  struct Range {
    ActorIndex first = 0;
    ActorIndex last = 0;
  };

  void work_through(Log& log);
  void apply(Log::Entry& entry);
  void follow(std::size_t term, ActorIndex actor);
  void check_counter(Tag tag, ActorIndex actor, const Change& change);
  void note_breach(Tag tag, ActorIndex actor, std::uint32_t slot, const AttributeValue& value);
  void begin_terms();
  double share(const Term& term, ActorIndex actor);
  void tell(Keeping keeping, std::vector<Change>& changes);
  Log& log_of(Keeping keeping) {
    return keeping == Keeping::until_asked ? until_asked_ : until_end_;
  }

  const Directory& directory_;
  std::vector<Column> columns_;  // By slot.
  Log until_asked_;
  Log until_end_;
  std::optional<Fault> breach_;

  std::vector<Range> ranges_;      // By term.
  std::vector<Partial> partials_;  // The same, once start-up is over.
  bool only_counters_ = true;      // Each term is one counter and no more.
  std::vector<double> stack_;
  Ticks first_change_ = kEndOfTime;  // Since the last request.
  Ticks last_change_ = kBeforeTime;
};

}  // namespace tactus::protocols
