// Finds who waits for whom.
#pragma once

#include <optional>
#include <vector>

#include "protocols/ledger/ledger.hpp"

namespace tactus::protocols {

// Of those that are not waiting for a grant, the ones that are furthest behind.
std::vector<Rank> hindmost_at_work(const Ledger& ledger);

// By rank: for a member that is idle, the link to it by which one at work holds it back most. The
// links so chosen make trees, with those at work as their roots. None if there is no such path.
std::vector<std::optional<Link>> find_waits(const Ledger& ledger);

// The link that keeps an idle member from its next call by the file's lookaheads, as its place
// among the member's predecessors.
std::optional<std::size_t> binding_link(const Ledger& ledger, Rank rank);

// The same for the link at whose lookahead a member's permit ends, so that it will have to ask
// again or wait for a null message. Call it before the ledger records another request.
std::optional<std::size_t> link_that_ends_permit(const Ledger& ledger, Rank rank);

// Whether all have passed the end of its last permit, and it has had no need of another.
bool has_outlived_permit(const Ledger& ledger, Rank rank);

}  // namespace tactus::protocols
