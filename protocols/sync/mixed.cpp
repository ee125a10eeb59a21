#include "protocols/sync/mixed.hpp"

#include <algorithm>
#include <iterator>

namespace tactus::protocols {

class Mixed::Share final : public Grants {
 public:
  Share(const Mixed& mixed, const Party& party, const Ledger& ledger, Grants& all)
      : mixed_(mixed), party_(party), ledger_(ledger), all_(all) {}

  void offer(Rank rank, Permit permit) override {
    if (governs(rank)) all_.offer(rank, permit);
  }
  void give(Rank rank, Permit permit) override {
    if (governs(rank)) all_.give(rank, permit);
  }
  bool awaits(Rank rank, Rank sender) override { return all_.awaits(rank, sender); }
  bool is_worth_cutting(Rank rank, Ticks span) const override {
    return all_.is_worth_cutting(rank, span);
  }
  bool governs(Rank rank) const override { return mixed_.party_of_[rank] == &party_; }
  bool all_idle() const override {
    return std::ranges::all_of(party_.members, [this](Rank rank) { return ledger_[rank].idle; });
  }

 private:
  const Mixed& mixed_;
  const Party& party_;
  const Ledger& ledger_;
  Grants& all_;
};

Mixed::Mixed(std::vector<Party> parties) : parties_(std::move(parties)) {
  for (const Party& party : parties_) {
    party_of_.resize(std::max<std::size_t>(party_of_.size(), party.members.back() + 1));
    for (const Rank rank : party.members) party_of_[rank] = &party;
  }
}

void Mixed::decide(const Ledger& ledger, Grants& grants) {
  for (const Party& party : parties_) {
    Share share(*this, party, ledger, grants);
    party.protocol->decide(ledger, share);
  }
}

std::optional<std::string> Mixed::objection(const Ledger& ledger, Rank rank) const {
  const Protocol& protocol = *party_of_[rank]->protocol;
  if (!protocol.needs_direct_links()) return protocol.objection(ledger, rank);
  return "it needs every federate to take part, so it cannot share a run with another protocol";
}

void Mixed::brief(const Ledger& ledger, Start& start) const {
  party_of_[start.rank]->protocol->brief(ledger, start);
}

Counters Mixed::counters() const {
  Counters all;
  for (const Party& party : parties_) {
    for (auto& counter : party.protocol->counters()) {
      if (std::ranges::count(all, counter.first, &Counters::value_type::first) == 0) {
        all.push_back(std::move(counter));
      }
    }
  }
  return all;
}

std::vector<Choice> Mixed::take_choices() {
  std::vector<Choice> all;
  for (const Party& party : parties_) {
    std::ranges::move(party.protocol->take_choices(), std::back_inserter(all));
  }
  return all;
}

}  // namespace tactus::protocols
