#include "protocols/termination/student.hpp"

#include <boost/math/distributions/students_t.hpp>

#include <cmath>

#include "protocols/termination/exact_sum.hpp"
#include "protocols/termination/scalar.hpp"

namespace tactus::protocols {

Estimate estimate_mean(std::span<const double> values, double level) {
  const auto size = static_cast<double>(values.size());
  ExactSum sum;
  for (const double value : values) sum.add(value);
  const double mean = sum.rounded() / size;
  if (values.size() < 2) return {mean, expressions::kNotANumber, expressions::kNotANumber};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double deviation = std::sqrt(squares / (size - 1));
  const double t = quantile(complement(boost::math::students_t(size - 1), (1 - level) / 2));
  return {mean, deviation, t * deviation / std::sqrt(size)};
}

}  // namespace tactus::protocols
