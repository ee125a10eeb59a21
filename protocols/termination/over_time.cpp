#include "protocols/termination/over_time.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "protocols/termination/statistic.hpp"

namespace tactus::protocols::expressions {
namespace {

// A sum of products that carries its rounding errors along, so that millions of short spans add up
// as well as one long one, and the average of a constant is that constant.
struct Area {
  double high = 0;
  double low = 0;

  void add(double height, double length) {
    const double product = height * length;
    const double sum = high + product;
    const double added = sum - high;
    low += (high - (sum - added)) + (product - added) + std::fma(height, length, -product);
    high = sum;
  }

  double over(double divisor) const {
    const double quotient = high / divisor;
    if (!std::isfinite(quotient)) return canonical(quotient);
    return canonical(quotient + (std::fma(-quotient, divisor, high) + low) / divisor);
  }
};

// The rule of time_avg and integral. A span is added only when the value changes, so an instant at
// which it does not leaves no mark on the rounding.
class Integration {
 public:
  static constexpr bool kMovesWithTime = true;

  struct Past {
    double value = kUnknown;
    Ticks since{};
    Area area;
    std::int64_t known_ticks = 0;
  };

  Integration(OverTime function, Decimal tick)
      : averages_(function == OverTime::average),
        tick_length_(std::ldexp(1.0, std::ilogb(tick.seconds()))),
        numerator_(Decimal{tick.digits, std::max(tick.exponent, 0)}.seconds()),
        denominator_(Decimal{1, std::max(-tick.exponent, 0)}.seconds() * tick_length_) {}

  void see(Past& past, double value, Ticks now) const {
    if (identical(value, past.value)) return;
    extend(past, now);
    past.value = value;
  }

  double result(Past past, Ticks now) const {
    extend(past, now);
    if (past.known_ticks == 0) return averages_ || !is_known(past.value) ? past.value : 0;
    if (averages_) return past.area.over(length(past.known_ticks));
    Area scaled{0, past.area.low * numerator_};
    scaled.add(past.area.high, numerator_);
    return scaled.over(denominator_);
  }

 private:
  double length(std::int64_t ticks) const { return static_cast<double>(ticks) * tick_length_; }

  void extend(Past& past, Ticks now) const {
    const std::int64_t ticks = count(distance(past.since, now));
    past.since = now;
    if (ticks == 0 || !is_known(past.value)) return;
    past.area.add(past.value, length(ticks));
    past.known_ticks += ticks;
  }

  bool averages_;
  // A power of two near a tick's seconds: lengths stay exact, and areas overflow no sooner than
  // they would in seconds.
  double tick_length_;
  // Their quotient turns such a length into seconds.
  double numerator_;
  double denominator_;
};

// The rule of time_min and time_max.
struct Extreme {
  static constexpr bool kMovesWithTime = false;

  struct Past {
    double best = kUnknown;
  };

  void see(Past& past, double value, Ticks /*now*/) const {
    past.best = extreme(which, past.best, value);
  }
  double result(const Past& past, Ticks /*now*/) const { return past.best; }

  Binary which;
};

// The rule of the other functions. Like Integration, it adds a span only when the value changes.
struct Weighing {
  static constexpr bool kMovesWithTime = true;

  struct Past {
    double value = kUnknown;
    Ticks since{};
    std::optional<Statistic> statistic;
  };

  static double open_weight(const Past& past, Ticks now) {
    return is_known(past.value) ? static_cast<double>(count(distance(past.since, now))) : 0;
  }

  void see(Past& past, double value, Ticks now) const {
    if (identical(value, past.value)) return;
    if (!past.statistic) past.statistic = blank;
    if (const double weight = open_weight(past, now); weight > 0) {
      past.statistic->add(past.value, weight);
    }
    past.value = value;
    past.since = now;
  }

  void show(const Past& past, Ticks now, Value& result) const {
    (past.statistic ? *past.statistic : blank).show(result, past.value, open_weight(past, now));
  }
  // An element of a vector cannot be a vector, so a histogram of one is unknown.
  double result(const Past& past, Ticks now) const {
    Value value;
    show(past, now, value);
    return value.is_vector() ? kUnknown : value.number();
  }

  Statistic blank;
};

template <typename Rule>
class OverTimeCell final : public Recorder {
 public:
  OverTimeCell(Rule rule, CellPointer operand)
      : Recorder(operand->shape()),
        rule_(std::move(rule)),
        operand_(std::move(operand)),
        tracks_(width()) {}

  Ticks record(Ticks now) override {
    operand_->refresh(now);
    if (widen(operand_->width())) tracks_.resize(width());
    operand_->changes().drain([&](std::size_t instance) {
      see(tracks_[instance], operand_->at(instance), now);
      if (!Rule::kMovesWithTime) show(instance, now);
    });
    return kEndOfTime;
  }

  void refresh(Ticks now) override {
    if (!Rule::kMovesWithTime || now == shown_) return;
    for (std::size_t instance = 0; instance < width(); ++instance) show(instance, now);
    shown_ = now;
  }

 private:
  // One past for each element there has ever been. A number counts as the first element.
  struct Track {
    absl::InlinedVector<typename Rule::Past, 1> pasts;
    bool is_vector = false;
  };

  void see(Track& track, const Value& value, Ticks now) {
    std::span<const double> numbers;
    if (!value.is_unknown()) {
      numbers = value.numbers();
      track.is_vector = value.is_vector();
    }
    if (track.pasts.size() < numbers.size()) track.pasts.resize(numbers.size());
    for (std::size_t i = 0; i < track.pasts.size(); ++i) {
      rule_.see(track.pasts[i], i < numbers.size() ? numbers[i] : kUnknown, now);
    }
  }

  void show(std::size_t instance, Ticks now) {
    const auto& [pasts, is_vector] = tracks_[instance];
    if constexpr (std::is_same_v<Rule, Weighing>) {
      if (!is_vector && !pasts.empty()) {
        rule_.show(pasts[0], now, result_);
        return store(instance, result_);
      }
    }
    if (!is_vector) return store(instance, pasts.empty() ? kUnknown : rule_.result(pasts[0], now));
    const auto elements = result_.make_vector(pasts.size());
    for (std::size_t i = 0; i < pasts.size(); ++i) elements[i] = rule_.result(pasts[i], now);
    store(instance, result_);
  }

  Rule rule_;
  CellPointer operand_;
  std::vector<Track> tracks_;
  Ticks shown_ = kBeforeTime;
  Value result_;
};

// Holds only the changes of the last `delay`.
class DelayCell final : public Recorder {
 public:
  DelayCell(CellPointer operand, Ticks delay)
      : Recorder(operand->shape()), operand_(std::move(operand)), delay_(delay), latest_(width()) {}

  Ticks record(Ticks now) override {
    operand_->refresh(now);
    if (widen(operand_->width())) latest_.resize(width());
    const Ticks due = add(now, delay_);
    operand_->changes().drain([&](std::size_t instance) {
      const Value& value = operand_->at(instance);
      if (due == kEndOfTime || latest_[instance].same_as(value)) return;
      latest_[instance].assign(value);
      waiting_.push_back({due, instance, {}});
      waiting_.back().value.assign(value);
    });
    for (; !waiting_.empty() && waiting_.front().due <= now; waiting_.pop_front()) {
      store(waiting_.front().instance, waiting_.front().value);
    }
    return waiting_.empty() ? kEndOfTime : waiting_.front().due;
  }

  void refresh(Ticks /*now*/) override {}

 private:
  struct Change {
    Ticks due;
    std::size_t instance;
    Value value;
  };

  CellPointer operand_;
  Ticks delay_;
  std::vector<Value> latest_;  // A value that is changed and changed back makes nothing due.
  std::deque<Change> waiting_;
};

}  // namespace

std::unique_ptr<Recorder> over_time_cell(const Node& node, CellPointer operand,
                                         const Resolution& resolution) {
  const OverTime function = node.over_time;
  if (function == OverTime::statistic) {
    return std::make_unique<OverTimeCell<Weighing>>(Weighing{Statistic(node)}, std::move(operand));
  }
  if (function == OverTime::average || function == OverTime::integral) {
    return std::make_unique<OverTimeCell<Integration>>(Integration(function, resolution.tick()),
                                                       std::move(operand));
  }
  const Extreme rule{function == OverTime::min ? Binary::minimum : Binary::maximum};
  return std::make_unique<OverTimeCell<Extreme>>(rule, std::move(operand));
}

std::unique_ptr<Recorder> delay_cell(CellPointer operand, Ticks delay) {
  return std::make_unique<DelayCell>(std::move(operand), delay);
}

}  // namespace tactus::protocols::expressions
