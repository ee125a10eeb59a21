#include "protocols/sync/trials.hpp"

#include <algorithm>
#include <cmath>

namespace tactus::protocols {
namespace {

constexpr Seconds kShortestWindow = 16e-3;
// A window needs this many calls, or once it is long, a few.
constexpr double kEnoughCalls = 256;
constexpr Seconds kLongWindow = 0.1;
constexpr double kFewCalls = 48;

constexpr int kMostTurns = 4;
// A ratio that is beyond doubt after one window, and one that is after a whole turn.
constexpr double kOverwhelming = 3;
constexpr double kClear = 1.35;

}  // namespace

Reading Reading::so_far(const Ledger& ledger) {
  Reading total{.wall = ledger.clock(), .ticks = static_cast<double>(count(ledger.gvt().time))};
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Effort& effort = ledger[rank].effort;
    total.grants += ledger[rank].grants_sent;
    total.committed += effort.committed;
    total.undone += effort.undone;
    total.busy += effort.busy;
    total.paused += effort.paused;
  }
  return total;
}

Reading Reading::since(const Reading& earlier) const {
  return {wall - earlier.wall,           ticks - earlier.ticks,   grants - earlier.grants,
          committed - earlier.committed, undone - earlier.undone, busy - earlier.busy,
          paused - earlier.paused};
}

std::optional<Reading> Trials::read(const Ledger& ledger) {
  if (!due_) change_over(ledger, stage_);
  if (ledger.clock() < due_) return std::nullopt;
  const Reading total = Reading::so_far(ledger);
  if (!opened_) {
    opened_ = total;
    // A challenger that commits nothing must not keep its turn.
    due_ = total.wall + (challengers_turn() ? holder_.wall : kShortestWindow);
    return std::nullopt;
  }
  const Reading window = total.since(*opened_);
  const double calls = window.committed + window.undone;
  if (!challengers_turn() && calls < (window.wall < kLongWindow ? kEnoughCalls : kFewCalls)) {
    due_ = total.wall + window.wall / 4;
    return std::nullopt;
  }
  opened_ = total;
  due_ = total.wall + kShortestWindow;
  return window;
}

// What was run before a change still commits for a while after it.
void Trials::change_over(const Ledger& ledger, Stage stage) {
  stage_ = stage;
  opened_.reset();
  due_ = ledger.clock() + std::max(holder_.wall, kShortestWindow) / 4;
}

void Trials::begin(const Ledger& ledger, double bar, int grace) {
  grace_ = grace;
  bar_ = bar;
  evidence_ = length_ = 0;
  turns_ = 0;
  change_over(ledger, Stage::challenging);
}

void Trials::abandon(const Ledger& ledger) { change_over(ledger, Stage::holding); }

Trials::News Trials::follow(const Ledger& ledger) {
  const auto window = read(ledger);
  if (!window) return News::none;
  if (stage_ == Stage::holding) {
    holder_ = *window;
    return News::window;
  }
  if (stage_ == Stage::challenging) {
    challenger_ = *window;
    length_ += window->wall;
    if (window->share_undone() > 0.5 && grace_-- > 0) return News::none;
    ++turns_;
    evidence_ += std::log(challenger_.rate() / holder_.rate());
    if (ratio() > kOverwhelming) return conclude(ledger, true);
    change_over(ledger, Stage::confirming);
    return News::none;
  }
  evidence_ += std::log(holder_.rate() / window->rate()) / 2;
  holder_ = *window;
  const double lead = evidence_ - turns_ * std::log(bar_);
  if (std::abs(lead) > std::log(kClear) || turns_ == kMostTurns) return conclude(ledger, lead > 0);
  change_over(ledger, Stage::challenging);
  return News::none;
}

Trials::News Trials::conclude(const Ledger& ledger, bool won) {
  if (won) holder_ = challenger_;
  change_over(ledger, Stage::holding);
  return won ? News::won : News::lost;
}

double Trials::ratio() const { return std::exp(evidence_ / std::max(turns_, 1)); }

}  // namespace tactus::protocols
