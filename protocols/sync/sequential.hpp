// The reference protocol: only the process with the least tag runs.
#pragma once

#include "protocols/sync/protocol.hpp"

namespace tactus::protocols {

// It uses no lookahead. The process goes on while its tags are the least in the federation: up to
// the next of any other, and up to whatever it sends. Calls of one tag cannot affect each other,
// so it may run a tag that it shares.
class Sequential final : public Protocol {
 public:
  void decide(const Ledger& ledger, Grants& grants) override {
    if (!grants.all_idle() || ledger.by_next().empty()) return;
    const auto first = ledger.by_next().begin();
    const auto second = std::next(first);
    const Tag others = second == ledger.by_next().end() ? kNever : second->first;
    grants.offer(first->second, {.horizon = after(others), .conditional = true});
  }
};

}  // namespace tactus::protocols
