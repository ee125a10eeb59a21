#include "protocols/termination/statistic.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "protocols/termination/student.hpp"

namespace tactus::protocols::expressions {
namespace {

constexpr int kDroppedBits = 42;
// Shares and edges are written as decimals, which doubles miss by a little.
constexpr double kShareSlack = 1e-15;
constexpr double kEdgeSlack = 1e-9;

constexpr std::size_t kFewestParts = 256;
constexpr std::size_t kPartsInBatch = 16;
// If neighbouring parts are correlated less than this, batches of 16 are as good as independent.
constexpr double kMostCorrelation = 0.4;

double neighbour_correlation(const std::vector<double>& values) {
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) products += (values[i] - mean) * (values[i - 1] - mean);
    squares += (values[i] - mean) * (values[i] - mean);
  }
  return products / squares;
}

// Values that have never varied show nothing of how they may, so they give no interval either.
double half_width_of(const std::vector<double>& parts, double level) {
  if (parts.size() < kFewestParts || !(neighbour_correlation(parts) <= kMostCorrelation)) {
    return kUnknown;
  }
  std::vector<double> batches(parts.size() / kPartsInBatch);
  for (std::size_t i = 0; i < batches.size() * kPartsInBatch; ++i) {
    batches[i / kPartsInBatch] += parts[i] / kPartsInBatch;
  }
  return canonical(estimate_mean(batches, level).half_width);
}

}  // namespace

Statistic::Statistic(const Node& node)
    : summary_(node.summary),
      over_time_(node.form == Node::Form::over_time),
      parameters_(node.parameters) {
  state_ = Moments();
  if (summary_ == Summary::quantile) state_ = Sketch();
  if (summary_ == Summary::histogram) state_ = Bins(static_cast<std::size_t>(parameters_[2]) + 2);
  if (summary_ == Summary::half_width) state_ = Batches();
}

void Statistic::add(double value, double weight) {
  weight_ += weight;
  saw_nan_ = saw_nan_ || std::isnan(value);
  if (std::isnan(value)) return;
  std::visit([&, this](auto& state) { this->add_to(state, value, weight); }, state_);
}

void Statistic::show(Value& result, double value, double weight) const {
  const auto* batches = std::get_if<Batches>(&state_);
  const bool unmoved = batches != nullptr && batches->open_weight + weight < batches->size;
  if (weight > 0 && (!unmoved || std::isnan(value))) {
    Statistic longer = *this;
    longer.add(value, weight);
    return longer.show(result);
  }
  if (saw_nan_ && summary_ != Summary::count && summary_ != Summary::histogram) {
    return result.assign(kNotANumber);
  }
  std::visit([&, this](const auto& state) { this->show(state, result); }, state_);
}

void Statistic::add_to(Moments& moments, double value, double weight) const {
  const double step = value - moments.mean;
  moments.mean += step * (weight / weight_);
  moments.squares += weight * step * (value - moments.mean);
  if (summary_ == Summary::sum || summary_ == Summary::mean) moments.sum.add(value);
  moments.least = extreme(Binary::minimum, moments.least, value);
  moments.greatest = extreme(Binary::maximum, moments.greatest, value);
}

void Statistic::show(const Moments& moments, Value& result) const {
  const double freedom = over_time_ ? weight_ : weight_ - 1;
  switch (summary_) {
    case Summary::count:
      return result.assign(weight_);
    case Summary::sum:
      return result.assign(canonical(moments.sum.rounded()));
    case Summary::mean:
      return result.assign(weight_ > 0 ? canonical(moments.sum.rounded() / weight_) : kUnknown);
    case Summary::variance:
      return result.assign(freedom > 0 ? canonical(moments.squares / freedom) : kUnknown);
    default:
      return result.assign(summary_ == Summary::min ? moments.least : moments.greatest);
  }
}

void Statistic::add_to(Sketch& sketch, double value, double weight) {
  const auto magnitude = std::bit_cast<std::int64_t>(std::fabs(value)) >> kDroppedBits;
  Bucket& bucket =
      sketch.try_emplace(value < 0 ? -magnitude : magnitude, Bucket{0, value, value}).first->second;
  bucket = {bucket.weight + weight, std::min(bucket.least, value),
            std::max(bucket.greatest, value)};
}

void Statistic::show(const Sketch& sketch, Value& result) const {
  double wanted = parameters_[0] * weight_ * (1 - kShareSlack);
  result.assign(sketch.empty() ? kUnknown : sketch.rbegin()->second.greatest);
  for (const auto& [key, bucket] : sketch) {
    if (wanted <= bucket.weight) {
      const bool single = bucket.least == bucket.greatest;
      return result.assign(
          single ? bucket.least : std::lerp(bucket.least, bucket.greatest, wanted / bucket.weight));
    }
    wanted -= bucket.weight;
  }
}

void Statistic::add_to(Bins& bins, double value, double weight) const {
  const double low = parameters_[0];
  const double high = parameters_[1];
  const double count = parameters_[2];
  const double inner =
      std::min(std::floor((value - low) * count / (high - low) + kEdgeSlack), count - 1);
  bins[value < low     ? 0
       : value >= high ? bins.size() - 1
                       : static_cast<std::size_t>(inner) + 1] += weight;
}

void Statistic::show(const Bins& bins, Value& result) const {
  if (over_time_ && weight_ == 0) return result.assign(kUnknown);
  std::ranges::transform(bins, result.make_vector(bins.size()).begin(),
                         [this](double weight) { return over_time_ ? weight / weight_ : weight; });
}

void Statistic::add_to(Batches& batches, double value, double weight) {
  auto& [means, size, open_sum, open_weight, half_width] = batches;
  while (open_weight + weight >= size) {
    means.push_back((open_sum + value * (size - open_weight)) / size);
    weight -= size - open_weight;
    open_sum = open_weight = 0;
    half_width.reset();
    if (means.size() < 2 * kFewestParts) continue;
    for (std::size_t i = 0; i < kFewestParts; ++i) means[i] = (means[2 * i] + means[2 * i + 1]) / 2;
    means.resize(kFewestParts);
    size *= 2;
  }
  if (weight > 0) open_sum += value * weight;
  open_weight += weight;
}

void Statistic::show(const Batches& batches, Value& result) const {
  if (!batches.half_width) batches.half_width = half_width_of(batches.means, parameters_[0]);
  result.assign(*batches.half_width);
}

}  // namespace tactus::protocols::expressions
