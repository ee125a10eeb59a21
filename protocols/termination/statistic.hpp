// Summaries of a stream of values in bounded memory. A value has a weight: 1 for an observation,
// and for a value over time the ticks for which it held.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "protocols/termination/exact_sum.hpp"
#include "protocols/termination/syntax_tree.hpp"
#include "protocols/termination/value.hpp"

namespace tactus::protocols::expressions {

class Statistic {
 public:
  // For a node over observations, or one over time that is an OverTime::statistic.
  explicit Statistic(const Node& node);

  void add(double value, double weight);
  // As if one more value had been added, unless its weight is 0.
  void show(Value& result, double value = 0, double weight = 0) const;

 private:
  // The variance is kept as in West, "Updating Mean and Variance Estimates".
  struct Moments {
    ExactSum sum;
    double mean = 0;
    double squares = 0;
    double least = kUnknown;
    double greatest = kUnknown;
  };

  // Values that agree in their first 11 bits share a bucket.
  struct Bucket {
    double weight = 0;
    double least = 0;
    double greatest = 0;
  };
  using Sketch = std::map<std::int64_t, Bucket>;

  using Bins = std::vector<double>;

  // The means of consecutive parts of equal weight. Neighbours merge when there are too many.
  struct Batches {
    std::vector<double> means;
    double size = 1;
    double open_sum = 0;
    double open_weight = 0;
    mutable std::optional<double> half_width;
  };

  void add_to(Moments& moments, double value, double weight) const;
  static void add_to(Sketch& sketch, double value, double weight);
  void add_to(Bins& bins, double value, double weight) const;
  static void add_to(Batches& batches, double value, double weight);
  void show(const Moments& moments, Value& result) const;
  void show(const Sketch& sketch, Value& result) const;
  void show(const Bins& bins, Value& result) const;
  void show(const Batches& batches, Value& result) const;

  Summary summary_;
  bool over_time_;
  std::vector<double> parameters_;
  double weight_ = 0;
  bool saw_nan_ = false;
  std::variant<Moments, Sketch, Bins, Batches> state_{Bins()};
};

}  // namespace tactus::protocols::expressions
