// Watches a new process run the calls that its predecessor had run and not yet committed.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "protocols/ledger/ledger.hpp"
#include "protocols/recovery/difference.hpp"

namespace tactus::protocols {

// Others may have committed what those calls sent, and what follows from their silence. Only an
// arrival lets such a call come out otherwise.
class Rerun {
 public:
  // Before the ledger replaces the member, whose calls below `known` have committed.
  void follow(const Account& lost, Tag known) {
    withheld_ = std::min(known < firm_ ? withheld_ : kNever, lost.withheld);
    firm_ = std::max(firm_, lost.next);
  }
  void expect(std::vector<Batch> suspects) { suspects_ = std::move(suspects); }
  void note_arrival(Tag tag) { firm_ = std::min(firm_, tag); }

  // For each request that counts, while `known` is below `firm`. Throws Difference.
  void inspect(Rank rank, const std::vector<Batch>& batches) const;
  Tag firm() const { return firm_; }

 private:
  std::optional<Letter> suspect_named(const Item& item, Rank peer) const;

  Tag firm_ = kStartUp;    // The calls below this have all their inputs, and have been reported.
  Tag withheld_ = kNever;  // But for their sends from this tag on.
  std::vector<Batch> suspects_;
};

}  // namespace tactus::protocols
