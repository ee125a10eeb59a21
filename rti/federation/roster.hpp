// The processes of a federation, numbered by rank.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "rti/federation/federation.hpp"

namespace tactus::rti {

using protocols::Rank;

// It refers to the federation, which must outlive it.
class Roster {
 public:
  struct Seat {
    const Federate& federate;
    const Process& process;
  };

  explicit Roster(const Federation& federation);

  const Federation& federation() const { return federation_; }
  Rank size() const { return static_cast<Rank>(seats_.size()); }
  const Seat& operator[](Rank rank) const { return seats_[rank]; }

  // All but the gateway, which has no process.
  std::vector<Rank> everyone() const;
  // The names of their federates, each once.
  std::vector<std::string> federates() const;
  // The processes that a name stands for: one for "tank[3]", all of the federate's for "tank".
  std::vector<Rank> find(std::string_view name) const;
  // Why `find` found none.
  std::string unknown(std::string_view name) const;

  // Whether an input, an expression or [record] reads that name of a federate or type of entity.
  bool is_read(const std::string& kind, const std::string& name) const;
  bool is_read(const std::string& kind) const { return wanted_.contains(kind); }

  // The name of each one's protocol.
  std::vector<std::string> syncs() const;
  protocols::Welcome welcome(Rank rank) const;
  // A link is direct if both its ends are. The RTI must see what a process gets that may be
  // missing.
  bool has_direct_links(Rank rank) const;

  // `federate "a"`, `federates "a" and "b"`, or the first few and a count.
  std::string list(const std::vector<Rank>& ranks) const;

 private:
  const Federation& federation_;
  std::map<std::string, std::set<std::string>> wanted_;  // By federate.
  std::vector<Seat> seats_;
  bool direct_;
};

}  // namespace tactus::rti
