#include "protocols/termination/aggregates.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "protocols/termination/exact_sum.hpp"

namespace tactus::protocols::expressions {
namespace {

// For sum and mean.
class Total {
 public:
  void add(double x) {
    sum_.add(x);
    ++known_;
  }

  void remove(double x) {
    sum_.remove(x);
    --known_;
  }

  double result(Aggregate aggregate) const {
    if (aggregate == Aggregate::sum) return sum_.rounded();
    return known_ == 0 ? kUnknown : canonical(sum_.rounded() / static_cast<double>(known_));
  }

 private:
  ExactSum sum_;
  std::int64_t known_ = 0;
};

// For count, any and all.
class Tally {
 public:
  void add(double x) { ++(x != 0 ? true_ : false_); }
  void remove(double x) { --(x != 0 ? true_ : false_); }

  double result(Aggregate aggregate) const {
    if (aggregate == Aggregate::count) return static_cast<double>(true_);
    if (aggregate == Aggregate::any) return true_ > 0;
    return true_ + false_ == 0 ? kUnknown : false_ == 0;
  }

 private:
  std::int64_t true_ = 0;
  std::int64_t false_ = 0;
};

// An aggregate from which an instance's old value can be taken back without a trace.
template <typename Summary>
class ReversibleCell final : public Cell {
 public:
  ReversibleCell(Aggregate aggregate, CellPointer operand)
      : aggregate_(aggregate), operand_(std::move(operand)), counted_(operand_->width()) {
    store(0, summary_.result(aggregate_));
  }

  void refresh(Ticks now) override {
    operand_->refresh(now);
    if (operand_->changes().empty()) return;
    counted_.resize(operand_->width());
    operand_->changes().drain([this](std::size_t instance) {
      Value& counted = counted_[instance];
      for (const double x : counted.numbers()) {
        if (is_known(x)) summary_.remove(x);
      }
      counted.assign(operand_->at(instance));
      for (const double x : counted.numbers()) {
        if (is_known(x)) summary_.add(x);
      }
    });
    store(0, summary_.result(aggregate_));
  }

 private:
  Aggregate aggregate_;
  CellPointer operand_;
  std::vector<Value> counted_;
  Summary summary_;
};

// A tournament: place p holds the winner of places 2p and 2p + 1, and the instances come last.
class ExtremeCell final : public Cell {
 public:
  ExtremeCell(Binary which, CellPointer operand)
      : which_(which),
        operand_(std::move(operand)),
        leaves_(operand_->width()),
        winners_(2 * leaves_ + 2, kUnknown) {}

  void refresh(Ticks now) override {
    operand_->refresh(now);
    if (operand_->width() > leaves_) make_room();
    operand_->changes().drain([this](std::size_t instance) { replay(instance); });
    store(0, winners_[1]);
  }

 private:
  // Doubling spreads the cost of a new tournament over the instances that it has room for.
  void make_room() {
    leaves_ = 2 * operand_->width();
    winners_.assign(2 * leaves_, kUnknown);
    for (std::size_t instance = 0; instance < operand_->width(); ++instance) replay(instance);
  }

  void replay(std::size_t instance) {
    double winner = kUnknown;
    for (const double x : operand_->at(instance).numbers()) winner = extreme(which_, winner, x);
    for (std::size_t place = leaves_ + instance; place > 0; place /= 2) {
      if (identical(winners_[place], winner)) return;
      winners_[place] = winner;
      winner = extreme(which_, winner, winners_[place ^ 1]);
    }
  }

  Binary which_;
  CellPointer operand_;
  std::size_t leaves_;
  std::vector<double> winners_;
};

}  // namespace

CellPointer aggregate_cell(Aggregate aggregate, CellPointer operand) {
  if (aggregate == Aggregate::sum || aggregate == Aggregate::mean) {
    return std::make_unique<ReversibleCell<Total>>(aggregate, std::move(operand));
  }
  if (aggregate == Aggregate::min || aggregate == Aggregate::max) {
    const Binary which = aggregate == Aggregate::min ? Binary::minimum : Binary::maximum;
    return std::make_unique<ExtremeCell>(which, std::move(operand));
  }
  return std::make_unique<ReversibleCell<Tally>>(aggregate, std::move(operand));
}

}  // namespace tactus::protocols::expressions
