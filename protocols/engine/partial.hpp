// One process's part of a term, and the range that it has covered since the last request.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "protocols/messages/watching.hpp"

namespace tactus::protocols {

// It costs O(1) for a change. Its spans may be too wide, and are never too narrow.
class Partial {
 public:
  // `shares` are those of its entities.
  Partial(Term::Fold fold, const std::vector<double>& shares)
      : sums_(fold == Term::Fold::sum), shares_(shares.size(), sums_ ? 0 : kInfinity) {
    for (std::size_t place = 0; place < shares.size(); ++place) change(place, shares[place]);
    rose_ = true;
    take();
  }

  void change(std::size_t place, double share) {
    const double before = std::exchange(shares_[place], share);
    if (share == before) return;
    if (sums_) return add(before, share);
    wild_ += std::isnan(share) - std::isnan(before);
    during_.nan = during_.nan || wild_ > 0;
    during_.low = std::min(during_.low, share);
    // The least is never above the share of any one entity.
    if (place == witness_ && !(share <= during_.high)) during_.high = wild_ > 0 ? kInfinity : share;
    rose_ = rose_ || (place == leader_ && !(share <= least_));
    if (share < least_) challenge(place, share);
  }

  // The range since the last call, and the value now.
  std::pair<Span, Span> take() {
    if (!sums_ && std::exchange(rose_, false)) {
      least_ = kInfinity;
      for (std::size_t place = 0; place < shares_.size(); ++place) {
        if (shares_[place] <= least_) challenge(place, shares_[place]);
      }
    }
    witness_ = leader_;
    const double now = sums_ ? sum_ : least_;
    const Span after{now, now, wild_ > 0};
    return {widened(std::exchange(during_, after)), widened(after)};
  }

 private:
  void add(double before, double share) {
    if (!std::isfinite(share - before)) {
      wild_ += !std::isfinite(share) - !std::isfinite(before);
      during_.nan = true;
      before = std::isfinite(before) ? before : 0;
      share = std::isfinite(share) ? share : 0;
    }
    const double step = share - before;
    drift_ += std::fabs(rounding_error(share, -before)) + std::fabs(rounding_error(sum_, step));
    sum_ += step;
    during_.low = std::min(during_.low, sum_);
    during_.high = std::max(during_.high, sum_);
  }

  void challenge(std::size_t place, double share) {
    least_ = share;
    leader_ = place;
  }

  Span widened(const Span& span) const {
    return sums_ ? exact_sum_of(span, {-2 * drift_, 2 * drift_}) : span;
  }

  bool sums_;
  std::vector<double> shares_;
  Span during_;
  std::ptrdiff_t wild_ = 0;  // The shares that are NaN or, in a sum, infinite.

  double sum_ = 0;
  double drift_ = 0;  // The sum of its rounding errors, which are 0 for whole numbers.

  double least_ = kInfinity;
  std::size_t leader_ = 0;   // Who has the least.
  std::size_t witness_ = 0;  // Who had it at the last request.
  bool rose_ = false;        // The least must be looked for again.
};

}  // namespace tactus::protocols
