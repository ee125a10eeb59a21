#include "rti/time/pacing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tactus::rti {
namespace {

using protocols::Ticks;

// Less than this is the scheduler's doing.
constexpr double kTolerance = 0.01;

}  // namespace

double Pacing::lateness(Ticks time) const {
  const std::chrono::duration<double> elapsed = Clock::now() - began_.value_or(Clock::now());
  return elapsed.count() - resolution_.seconds(distance(start_, time)) / factor_;
}

Ticks Pacing::allow(protocols::Tag next) {
  if (!began_ && next == start_up_at(start_)) return start_;
  if (!began_) began_ = Clock::now();
  if (next.time > ready_for_ && next != protocols::kNever) {
    ready_for_ = next.time;
    const double late = lateness(next.time);
    overruns_ += late > kTolerance ? 1 : 0;
    if (late > worst_) worst_at_ = next.time;
    worst_ = std::max(worst_, late);
  }
  const double ticks = lateness(start_) * factor_ / resolution_.seconds(Ticks{1});
  return ticks < 0x1p63 ? add(start_, Ticks{static_cast<std::int64_t>(ticks)})
                        : protocols::kEndOfTime;
}

std::chrono::milliseconds Pacing::wait_for(Ticks time, std::chrono::milliseconds most) const {
  const double left = std::ceil(-lateness(time) * 1000);
  return std::chrono::milliseconds(static_cast<int>(std::clamp<double>(left, 1, most.count())));
}

void Pacing::report(Result& result) const {
  result.stats.more.emplace_back("overruns", overruns_);
  if (overruns_ == 0) return;
  result.warnings.push_back(
      fmt::format("the run was behind real time at {} of its instants; most, by {:.3g} s, at {}",
                  overruns_, worst_, resolution_.text(worst_at_)));
}

}  // namespace tactus::rti
