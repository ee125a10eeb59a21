#include "protocols/sync/superstep.hpp"

#include <cmath>

namespace tactus::protocols {
namespace {

// Above this coverage the future time list saves next to nothing.
constexpr double kDense = 0.98;
// The length of the first super-step, for which there is no history.
constexpr double kFirstLength = 10;

}  // namespace

void Superstep::decide(const Ledger& ledger, Grants& grants) {
  if (!grants.all_idle()) return;
  const Steps steps(ledger, settings_);
  if (steps.length() == Ticks{0} || ledger.gvt() == kNever) {  // There are no steps to count.
    return grants.offer_all_with_work_before(ledger, steps.end_of_first_with_work());
  }
  if (at_boundary_) begin_super_step(ledger, steps);

  const Tag end =
      conventional_ ? steps.end_of_next(grants, start_) : steps.end_of_first_with_work();
  at_boundary_ = end >= boundary_;
  if (at_boundary_) {
    grants.give_all(ledger, {.horizon = boundary_, .survey = true});
  } else if (conventional_) {
    grants.give_all(ledger, {.horizon = end});
  } else {
    grants.offer_all_with_work_before(ledger, end);
  }
}

void Superstep::begin_super_step(const Ledger& ledger, const Steps& steps) {
  Forecast sum;
  double count = 0;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const auto& forecast = ledger[rank].forecast;
    if (!forecast || !ledger[rank].present()) continue;
    sum.steps += std::min<double>(forecast->steps, settings_.superstep_cap);
    sum.coverage += forecast->coverage;
    ++count;
  }
  const bool dense = count > 0 && sum.coverage / count >= kDense;
  if (dense != conventional_) ++(dense ? to_stepped_ : to_piggyback_);
  conventional_ = dense;
  ++supersteps_;

  const double mean = count > 0 ? std::round(sum.steps / count) : kFirstLength;
  const auto length =
      static_cast<std::int64_t>(std::clamp<double>(mean, 1, settings_.superstep_cap));
  // It starts at the first step with work, so that a long gap costs one boundary.
  start_ = steps.start_of(ledger.gvt());
  boundary_ = add(start_, times(steps.length(), length));
}

void Superstep::brief(const Ledger& ledger, Start& start) const {
  start.forecast_step = Steps(ledger, settings_).length();
  start.forecast_events = settings_.superstep_events;
}

Counters Superstep::counters() const {
  return {{"supersteps", supersteps_},
          {"switches_to_stepped", to_stepped_},
          {"switches_to_piggyback", to_piggyback_}};
}

}  // namespace tactus::protocols
