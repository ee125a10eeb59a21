// What the processes have declared, and the kinds of program and entity that follow from it.
#pragma once

#include <string>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

class Census {
 public:
  // By rank. Throws Mistake where the file and the declarations would make the result depend on how
  // an entity model is split, or where the file asks of entities what only a program can do.
  Census(const Roster& roster, std::vector<protocols::Declaration> declarations);

  // Puts a late federate's own declaration in place of its stand-in. Throws Mistake.
  void replace(Rank rank, protocols::Declaration declaration);

  const Roster& roster() const { return roster_; }
  const protocols::Declaration& declaration(Rank rank) const { return declarations_[rank]; }
  bool hosts_entities(Rank rank) const { return !declarations_[rank].entity_types.empty(); }

  // Sorted by federate and entity type.
  const std::vector<protocols::Kind>& kinds() const { return kinds_; }
  std::uint32_t kind_of(const std::string& federate, const std::string& entity_type) const;

 private:
  void check_like_first(Rank rank) const;

  const Roster& roster_;
  std::vector<protocols::Declaration> declarations_;
  std::vector<protocols::Kind> kinds_;
};

// A name that the file wants from a federate that has not declared its outputs.
struct Unconfirmed {
  std::vector<Rank> ranks;  // One of these should use it.
  std::string name;
  bool topic = false;  // Else an attribute.
  Origin origin;

  friend bool operator==(const Unconfirmed&, const Unconfirmed&) = default;
};

}  // namespace tactus::rti
