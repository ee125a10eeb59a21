#include "protocols/engine/forecaster.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tactus::protocols {
namespace {

// The 95% point of the chi-square distribution, by Wilson and Hilferty's cube, which is within 3%.
double critical_value(double freedom) {
  const double spread = 2 / (9 * freedom);
  return freedom * std::pow(1 - spread + 1.6449 * std::sqrt(spread), 3);
}

}  // namespace

void Forecaster::count(Ticks time, std::uint64_t events) {
  const std::int64_t step = protocols::count(time) / protocols::count(step_);
  if (step != open_step_) close_step();
  open_step_ = step;
  events_in_step_ += events;
}

void Forecaster::close_step() {
  if (events_in_step_ > 0) ++steps_with_[std::min(events_in_step_, kBins - 1)];
  events_ += static_cast<double>(events_in_step_);
  events_in_step_ = 0;
}

// Neighbouring bins are merged until each expects five steps.
bool Forecaster::fits_poisson(const Histogram& observed, double steps, double density) {
  constexpr double kLeastExpected = 5;
  double statistic = 0;
  double cells = 0;
  double expected = 0;
  double seen = 0;
  double expected_left = steps;
  double seen_left = steps;
  double share = std::exp(-density);
  for (std::size_t events = 0; events + 1 < kBins;
       share *= density / static_cast<double>(++events)) {
    expected += share * steps;
    seen += observed[events];
    if (expected < kLeastExpected || expected_left - expected < kLeastExpected) continue;
    statistic += (seen - expected) * (seen - expected) / expected;
    ++cells;
    expected_left -= expected;
    seen_left -= seen;
    expected = seen = 0;
  }
  statistic += (seen_left - expected_left) * (seen_left - expected_left) / expected_left;
  // Of the cells, the tail among them, one goes to the total and one to the estimated mean.
  const double freedom = cells + 1 - 2;
  return freedom >= 1 && statistic <= critical_value(freedom);
}

Forecast Forecaster::forecast(Ticks boundary) {
  close_step();
  const std::int64_t end = protocols::count(boundary) / protocols::count(step_);
  const double busy = std::accumulate(steps_with_.begin(), steps_with_.end(), 0.0);
  const double steps = std::max({1.0, busy, static_cast<double>(end - first_step_)});
  steps_with_[0] = steps - busy;
  const double density = events_ / steps;

  Forecast forecast;
  forecast.coverage = busy / steps;
  forecast.poisson = fits_poisson(steps_with_, steps, density);
  // Equation A-9. The history period holds one synchronization point: its boundary.
  const double load = forecast.poisson ? 2 * (1 - std::exp(-density)) + 1 / steps + density
                                       : 2 * forecast.coverage + density;
  forecast.steps = load > 0 ? wanted_ / load : HUGE_VAL;

  first_step_ = end;
  events_ = 0;
  steps_with_ = {};
  return forecast;
}

}  // namespace tactus::protocols
