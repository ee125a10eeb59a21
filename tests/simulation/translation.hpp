// Puts a scenario in the product's terms, and reads the product's names back.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/engine/directory.hpp"
#include "rti/federation/federation.hpp"
#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

// What the file would say.
rti::Federation to_federation(const Scenario& scenario, const std::string& sync);
// What each process of the federate would say.
protocols::Declaration to_declaration(const Scenario& scenario, const Federate& federate);
std::vector<protocols::Placement> to_placements(const Scenario& scenario, const Federate& federate);

inline Moment to_moment(protocols::Tag tag) { return {count(tag.time), tag.microstep}; }
inline std::optional<protocols::Ticks> to_ticks(std::optional<Time> time) {
  return time ? std::optional(protocols::Ticks{*time}) : std::nullopt;
}
int to_input(std::string_view name);

// Between the product's ids and the scenario's actors.
class Names {
 public:
  Names(const Scenario& scenario, const std::vector<protocols::Kind>& kinds);

  int actor(protocols::Id id) const {
    return protocols::is_created(id.number) ? created_.at(id) : actors_.at(id.kind).at(id.number);
  }
  // A rollback may give one created entity several ids in turn.
  void add_created(protocols::Id id, int actor) { created_[id] = actor; }
  // Not for a created entity.
  protocols::Id id(int actor) const { return ids_[actor]; }

 private:
  std::vector<std::vector<int>> actors_;  // By kind and number.
  std::vector<protocols::Id> ids_;
  std::map<protocols::Id, int> created_;
};

}  // namespace tactus::simulation
