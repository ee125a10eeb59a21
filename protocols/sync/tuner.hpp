// Tunes Elastic Time's scaling factor s, which is one number for the whole federation.
#pragma once

#include "protocols/sync/trials.hpp"

namespace tactus::protocols {

// The commit rate is flat over wide ranges of s, so it cannot say which way to look. The paper's
// two costs do: calls that are undone ask for a greater s, and pauses for a smaller one. The commit
// rate then decides whether a step that way is kept. Trials never end, so s follows a model's
// phases.
class Tuner {
 public:
  // Call it at every decision.
  void follow(const Ledger& ledger);
  void resume(const Ledger& ledger) { trials_.abandon(ledger); }

  // For each tick of error potential: now, and but for a trial.
  Seconds scale() const { return trials_.challengers_turn() ? challenger_ : holder_; }
  Seconds settled() const { return holder_; }

 private:
  void challenge(const Ledger& ledger);

  Trials trials_;
  Seconds holder_ = 0;
  Seconds challenger_ = 0;
  bool upwards_ = true;
  Seconds rests_until_ = 0;
};

}  // namespace tactus::protocols
