#include "protocols/sync/tuner.hpp"

#include <algorithm>

namespace tactus::protocols {
namespace {

constexpr double kStep = 4;
// A cost below this share is not worth a trial.
constexpr double kNegligible = 0.03;
// After a trial that is lost, it rests for this many times what the trial has cost.
constexpr double kThrift = 25;

}  // namespace

void Tuner::follow(const Ledger& ledger) {
  switch (trials_.follow(ledger)) {
    case Trials::News::none:
      break;
    case Trials::News::won:
      holder_ = challenger_;
      break;
    case Trials::News::lost:
      upwards_ = !upwards_;
      rests_until_ = ledger.clock() + kThrift * trials_.length() * (1 - trials_.ratio());
      break;
    case Trials::News::window:
      if (ledger.clock() >= rests_until_) challenge(ledger);
  }
}

void Tuner::challenge(const Ledger& ledger) {
  const Reading& last = trials_.holder();
  const bool wastes = last.share_undone() > kNegligible;
  const bool idles = last.paused > kNegligible * last.busy;
  if (!wastes && !idles) return;
  if (wastes != idles) upwards_ = wastes;
  // With this s, a pause lasts about until the others have caught up.
  const Seconds pace = last.wall / std::max(last.ticks, 1.0);
  challenger_ = upwards_ ? std::max(holder_ * kStep, pace / kStep / kStep) : holder_ / kStep;
  trials_.begin(ledger, 1);
}

}  // namespace tactus::protocols
