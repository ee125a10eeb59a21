// Checks an entity model's description, and spreads its entities over the federate's processes.
#pragma once

#include <cstdint>
#include <vector>

#include "protocols/engine/directory.hpp"
#include "protocols/messages/joining.hpp"
#include "tactus/detail/entity_table.hpp"

namespace tactus::detail {

using Plans = std::vector<const EntityPlan*>;

// In the order of `plans`. Throws Error if a rule names no process or splits a group.
std::vector<protocols::Placement> place_entities(const Plans& plans, std::uint32_t processes);

// Adds the model's types and inputs to a declaration that has its topics. Throws Error for a name
// that is empty or used twice.
void describe_entities(const Plans& plans, const std::vector<protocols::Placement>& placements,
                       protocols::Declaration& declaration);

}  // namespace tactus::detail
