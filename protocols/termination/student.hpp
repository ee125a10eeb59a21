// Confidence intervals for the mean of independent values.
#pragma once

#include <span>

namespace tactus::protocols {

struct Estimate {
  double mean = 0;
  double deviation = 0;   // Of the sample. It and the next are NaN for a single value.
  double half_width = 0;  // By Student's t.
};

// Of at least one value. `level` lies between 0 and 1.
Estimate estimate_mean(std::span<const double> values, double level);

}  // namespace tactus::protocols
