#include "protocols/sync/tuner.hpp"

#include <algorithm>

namespace tactus::protocols {
namespace {

constexpr double kStep = 3;
// The first s above 0, as a share of that with which a process waits until the others catch up.
constexpr double kFirstShare = 1.0 / 32;
// A pause is a sure loss and its gain a hope, so noise must not raise s.
constexpr double kBarUpwards = 1.04;
constexpr double kBarDownwards = 0.99;
// A cost below this share is not worth a trial.
constexpr double kNegligible = 0.03;
// After a trial that is lost, it rests for this many times what the trial has cost.
constexpr double kThriftOfTuning = 40;
constexpr double kLeastCost = 0.02;  // As a share of the trial's length.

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
      rests_until_ = ledger.clock() +
                     kThriftOfTuning * trials_.length() * std::max(1 - trials_.ratio(), kLeastCost);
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
  const Seconds pace = last.wall / std::max(last.ticks, 1.0);
  challenger_ = upwards_ ? std::max(holder_ * kStep, pace * kFirstShare) : holder_ / kStep;
  trials_.begin(ledger, upwards_ ? kBarUpwards : kBarDownwards);
}

}  // namespace tactus::protocols
