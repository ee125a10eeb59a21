// Several protocols in one run, each for its own members.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// Every protocol works out its permits from the whole ledger, whose bounds hold at all times, so
// none rests on how the other members are run. A barrier waits only for the protocol's own members.
// The member at GVT is always let on by its own protocol, so the mixture cannot deadlock.
class Mixed final : public Protocol {
 public:
  struct Party {
    std::unique_ptr<Protocol> protocol;
    std::vector<Rank> members;  // Sorted.
  };

  explicit Mixed(std::vector<Party> parties);

  void decide(const Ledger& ledger, Grants& grants) override;
  std::optional<std::string> objection(const Ledger& ledger, Rank rank) const override;
  void brief(const Ledger& ledger, Start& start) const override;
  Counters counters() const override;
  std::vector<Choice> take_choices() override;

 private:
  class Share;

  std::vector<Party> parties_;
  std::vector<const Party*> party_of_;  // By rank.
};

}  // namespace tactus::protocols
