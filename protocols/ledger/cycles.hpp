// Finds who keeps an instant from ending.
#pragma once

#include <vector>

#include "protocols/ledger/ledger.hpp"

namespace tactus::protocols {

// Of the members that are `spinning` through microsteps, those that cause it and do not merely
// listen: the ones on a cycle of links, and the ones that no other feeds, which loop by themselves.
std::vector<Rank> find_cycles(const Ledger& ledger, const std::vector<bool>& spinning);

}  // namespace tactus::protocols
