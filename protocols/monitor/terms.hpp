// Decides which attributes their processes may keep to themselves, and cuts the stop conditions
// into terms over those.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "protocols/messages/watching.hpp"
#include "protocols/termination/bound.hpp"

namespace tactus::protocols {

using Slots = std::set<std::uint32_t>;

// Adds the slots that must be reported change by change for the sake of this expression alone:
// those that cannot be kept, and those whose past it remembers or a user's function gets.
void add_streamed(const Bound& bound, Slots& streamed);

// Adds those whose past it remembers.
void add_remembered(const Bound& bound, Slots& slots);

// Adds those that the conditions read outside any term, or in one together with a streamed slot.
void add_unscreenable(const std::vector<Bound>& conditions, Slots& streamed);

// Appends code that loads an aggregate or a single attribute from `terms`, which it adds to. False
// if the node is no such thing, or not over attributes of one kind alone.
bool append_as_terms(const Bound& bound, const Node& node, std::vector<Term>& terms, Code& code);

}  // namespace tactus::protocols
