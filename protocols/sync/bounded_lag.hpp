// Lubachevsky's bounded lag, as in Nicol, section 6.5.
#pragma once

#include "protocols/sync/propagation.hpp"

namespace tactus::protocols {

// At a barrier, each process learns the earliest time at which another can affect it, from least
// delays and opaque periods. It runs up to that, but no further than the lag above the floor, so
// that nothing outside its sphere of influence matters.
class BoundedLag final : public Protocol {
 public:
  explicit BoundedLag(const SyncSettings& settings) : lag_(settings.lag) {}

  void decide(const Ledger& ledger, Grants& grants) override {
    network_.note_changes(ledger);
    if (!grants.all_idle()) return;
    network_.update(ledger);
    const Ticks lag = lag_ != Ticks{0} ? lag_ : times(ledger.greatest_lookahead(), 8);
    network_.offer(ledger, grants, add(ledger.gvt(), lag));
  }

  void resume(const Ledger&) override { network_.start_afresh(); }

 private:
  Ticks lag_;
  Propagation network_{{.unconditional = true}};
};

}  // namespace tactus::protocols
