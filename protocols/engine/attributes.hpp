// The committed values of the attributes that a process keeps to itself or must check.
//
// Most of the time the RTI needs no more than the range of each term, so a change costs a store
// and a line in a log. The log reaches back to the last decided instant, and from it the process
// can tell the values at any later one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/engine/directory.hpp"
#include "protocols/engine/partial.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Attributes {
 public:
  static constexpr std::size_t kBytesPerSetting = 24;

  explicit Attributes(const Directory& directory);

  bool keeps(std::uint32_t slot) const { return columns_[slot].keeping != Keeping::none; }

  // Each is false if the attribute is a counter and the value breaks the rule. The first is for one
  // that it keeps.
  bool keep(Tag tag, ActorIndex actor, std::uint32_t slot, double value);
  bool check(ActorIndex actor, const Change& change) {
    return !columns_[change.slot].counter || check_counter(actor, change);
  }
  std::string breach(ActorIndex actor, std::uint32_t slot, const AttributeValue& value) const;

  void decided(Ticks time);
  // Fills in what a request says of them.
  void report(bool details, Committed& committed);
  // All that the RTI lacks for their values at the decided instant.
  std::vector<Change> outcome();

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
      Ticks time;
      std::uint32_t slot;
      ActorIndex actor;
      double before;
    };

    std::vector<Entry> entries;
    std::size_t first = 0;        // Those before it are decided, and garbage.
    Ticks dropped = kBeforeTime;  // The last instant of those, if the RTI has yet to hear of them.
    Ticks from = kEndOfTime;      // The first instant that the RTI has not heard of.
  };

  // The actors that count in a term.
  struct Range {
    ActorIndex first = 0;
    ActorIndex last = 0;
  };

  bool check_counter(ActorIndex actor, const Change& change);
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

  std::vector<Range> ranges_;      // By term.
  std::vector<Partial> partials_;  // The same, once start-up is over.
  std::vector<double> stack_;
  Ticks first_change_ = kEndOfTime;  // Since the last request.
  Ticks last_change_ = kBeforeTime;
};

}  // namespace tactus::protocols
