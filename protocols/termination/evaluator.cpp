#include "protocols/termination/evaluator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <queue>
#include <string>
#include <utility>

#include "protocols/check.hpp"
#include "protocols/termination/compiler.hpp"
#include "protocols/termination/observer.hpp"
#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols {
namespace {

using expressions::canonical;
using expressions::Compiled;
using expressions::Inlet;
using expressions::Recorder;
using expressions::Roll;
using expressions::Value;

// What the expressions need done at the close of an instant, and when they next need an instant.
class Agenda {
 public:
  void add(const Compiled& compiled) {
    recorders_.insert(recorders_.end(), compiled.recorders.begin(), compiled.recorders.end());
    for (const Ticks point : compiled.turning_points) {
      turning_points_.push(point);
      due_ = std::min(due_, point);
    }
  }

  void close(Ticks now) {
    while (!turning_points_.empty() && turning_points_.top() <= now) turning_points_.pop();
    due_ = turning_points_.empty() ? kEndOfTime : turning_points_.top();
    for (Recorder* recorder : recorders_) due_ = std::min(due_, recorder->record(now));
  }

  Ticks due() const { return due_; }

 private:
  std::vector<Recorder*> recorders_;
  std::priority_queue<Ticks, std::vector<Ticks>, std::greater<>> turning_points_;
  Ticks due_ = kEndOfTime;
};

// The instances of a creatable kind. Those that appear take the next place in its cells. No result
// depends on those places, since every aggregate is exact.
class Population {
 public:
  explicit Population(std::uint64_t initial) : initial_(initial) {}

  void add(const Roll& roll) { rolls_.push_back(roll); }

  std::size_t place_of(std::uint64_t instance) {
    if (instance < initial_) return instance;
    const auto [found, is_new] = places_.try_emplace(instance, initial_ + places_.size());
    const std::size_t place = found->second;
    if (!is_new) return place;
    for (const Roll& roll : rolls_) {
      roll.cell->widen(place + 1);
      if (roll.marks_presence) roll.cell->store(place, 1);
    }
    return place;
  }

  // In the order of the instances' numbers.
  template <class Visit>
  void for_each_place(Visit visit) const {
    for (std::size_t place = 0; place < initial_; ++place) visit(place);
    for (const auto& [instance, place] : places_) visit(place);
  }

 private:
  std::uint64_t initial_;
  std::map<std::uint64_t, std::size_t> places_;
  std::vector<Roll> rolls_;
};

void convert(const AttributeValue& from, Value& to) {
  if (const auto* number = std::get_if<double>(&from)) {
    to.assign(canonical(*number));
  } else if (const auto* vector = std::get_if<std::vector<double>>(&from)) {
    std::ranges::transform(*vector, to.make_vector(vector->size()).begin(), canonical);
  } else {
    to.assign(expressions::kUnknown);
  }
}

}  // namespace

class Evaluator::State {
 public:
  enum class Role : std::uint8_t { measure, condition, argument };

  explicit State(Chronology chronology) : chronology_(chronology) {}

  std::size_t add(const Expression& expression, const Binder& bind, Role role) {
    check(now_ == kBeforeTime, "expressions are added before the first instant");
    const bool is_condition = role == Role::condition;
    if (is_condition) require_truth(expression);
    Compiled compiled = expressions::compile(expression, bind, chronology_, role == Role::argument);
    for (const Inlet& inlet : compiled.inlets) connect(inlet);
    for (const Roll& roll : compiled.rolls) populations_.at(roll.kind).add(roll);
    agenda_.add(compiled);
    if (compiled.samples_time || (is_condition && compiled.moves_with_time)) every_instant_ = true;
    entries_.push_back({std::move(compiled.root), expression.text(), is_condition,
                        is_condition || expression.root().type == Node::Type::truth,
                        compiled.over});
    return entries_.size() - 1;
  }

  bool needs_every_instant() const { return every_instant_; }
  Ticks next_due() const { return agenda_.due(); }

  void open(Ticks time) {
    check(!is_open_, "an instant is closed before the next is opened");
    check(time > now_ && time >= chronology_.start && time < kEndOfTime,
          "instants are opened in rising order");
    // The past stays right for a caller that has no use for some of the instants that were due.
    if (now_ == kBeforeTime && time > chronology_.start) agenda_.close(chronology_.start);
    while (next_due() < time) agenda_.close(next_due());
    now_ = time;
    is_open_ = true;
  }

  enum class Way : std::uint8_t { set, amend, suppose };

  void set(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value, Way way) {
    check(is_open_ == (way == Way::set),
          "attributes are set in an instant, and amended between two");
    if (slot >= slots_.size()) return;
    const auto& [inlets, population] = slots_[slot];
    if (way == Way::suppose && population != nullptr) return;  // No instance can disappear.
    convert(value, incoming_);
    const std::uint64_t place = population == nullptr ? instance : population->place_of(instance);
    for (const Inlet& inlet : inlets) {
      if (inlet.only && *inlet.only != instance) continue;
      if (inlet.observer != nullptr) {
        if (way == Way::set) inlet.observer->observe(instance, incoming_);
        continue;
      }
      const std::size_t at = inlet.only ? 0 : place;
      check(at < inlet.cell->width(), "an attribute is set for an instance that exists");
      if (way == Way::suppose) {
        displaced_.push_back({inlet.cell, at, {}});
        displaced_.back().value.assign(inlet.cell->at(at));
      }
      inlet.cell->store(at, incoming_);
    }
  }

  void forget_suppositions() {
    for (; !displaced_.empty(); displaced_.pop_back()) {
      displaced_.back().cell->store(displaced_.back().place, displaced_.back().value);
    }
  }

  void close() {
    check(is_open_, "an instant is opened before it is closed");
    is_open_ = false;
    agenda_.close(now_);
  }

  Outcome value(std::size_t expression) {
    if (entries_.at(expression).over) return values_of_all(entries_[expression]);
    const Value& value = evaluate(expression);
    if (value.is_unknown()) return {};
    if (value.is_vector()) {
      std::vector<double> elements(value.numbers().size());
      std::ranges::transform(value.numbers(), elements.begin(), canonical);
      return elements;
    }
    if (entries_[expression].is_truth) return value.number() != 0;
    return value.number();
  }

  bool holds(std::size_t condition) {
    const Value& value = evaluate(condition);
    return !value.is_vector() && expressions::is_true(value.number());
  }

  std::optional<double> number(std::size_t expression) {
    const Value& value = evaluate(expression);
    return value.is_vector() ? std::nullopt : std::optional(value.number());
  }

 private:
  struct Entry {
    expressions::CellPointer root;
    std::string text;
    bool is_condition;
    bool is_truth;
    std::optional<std::uint32_t> over;
  };

  struct Displaced {
    expressions::Source* cell;
    std::size_t place;
    Value value;
  };

  struct Slot {
    std::vector<Inlet> inlets;
    Population* population = nullptr;  // If its kind is creatable.
  };

  void connect(const Inlet& inlet) {
    const Binding& binding = inlet.binding;
    if (binding.slot >= slots_.size()) slots_.resize(std::size_t{binding.slot} + 1);
    Slot& slot = slots_[binding.slot];
    slot.inlets.push_back(inlet);
    if (!binding.creatable) return;
    slot.population = &populations_.try_emplace(binding.kind, binding.instances).first->second;
  }

  std::vector<double> values_of_all(const Entry& entry) {
    entry.root->refresh(now_);
    std::vector<double> all;
    const auto take = [&](std::size_t place) {
      for (const double x : entry.root->at(place).numbers()) all.push_back(canonical(x));
    };
    if (const auto found = populations_.find(*entry.over); found != populations_.end()) {
      found->second.for_each_place(take);
    } else {
      for (std::size_t place = 0; place < entry.root->width(); ++place) take(place);
    }
    return all;
  }

  const Value& evaluate(std::size_t expression) {
    check(!is_open_, "expressions are read between instants");
    check(expression < entries_.size(), "an expression is added before it is read");
    const Entry& entry = entries_[expression];
    if (now_ != kBeforeTime) entry.root->refresh(now_);
    const Value& value = entry.root->at(0);
    if (entry.is_condition && value.is_vector()) refuse_vector(entry.text);
    return value;
  }

  Chronology chronology_;
  std::vector<Entry> entries_;
  std::vector<Slot> slots_;
  std::map<std::uint32_t, Population> populations_;  // By kind.
  Agenda agenda_;
  std::vector<Displaced> displaced_;
  bool every_instant_ = false;

  Ticks now_ = kBeforeTime;
  bool is_open_ = false;
  Value incoming_;
};

Evaluator::Evaluator(Chronology chronology) : state_(std::make_unique<State>(chronology)) {}
Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

std::size_t Evaluator::add_measure(const Expression& expression, const Binder& bind) {
  return state_->add(expression, bind, State::Role::measure);
}

std::size_t Evaluator::add_condition(const Expression& expression, const Binder& bind) {
  return state_->add(expression, bind, State::Role::condition);
}

std::size_t Evaluator::add_argument(const Expression& expression, const Binder& bind) {
  return state_->add(expression, bind, State::Role::argument);
}

bool Evaluator::needs_every_instant() const { return state_->needs_every_instant(); }

void Evaluator::open(Ticks time) { state_->open(time); }

void Evaluator::set(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value) {
  state_->set(slot, instance, value, State::Way::set);
}

void Evaluator::amend(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value) {
  state_->set(slot, instance, value, State::Way::amend);
}

void Evaluator::suppose(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value) {
  state_->set(slot, instance, value, State::Way::suppose);
}

void Evaluator::forget_suppositions() { state_->forget_suppositions(); }

void Evaluator::close() { state_->close(); }

Ticks Evaluator::next_due() const { return state_->next_due(); }

Outcome Evaluator::value(std::size_t expression) { return state_->value(expression); }
bool Evaluator::holds(std::size_t condition) { return state_->holds(condition); }
std::optional<double> Evaluator::number(std::size_t expression) {
  return state_->number(expression);
}

void require_truth(const Expression& condition) {
  if (condition.root().type != Node::Type::number) return;
  throw ExpressionError(
      fmt::format(R"(a condition must be true or false, but this is a number. Compare it with )"
                  R"(something, as in "{} >= 1")",
                  condition.text()),
      condition.root().column);
}

// Taking such a condition for false would let the run go on for ever without a word.
void refuse_vector(const std::string& condition) {
  throw ExpressionError(fmt::format(R"(the condition "{0}" gives a vector, not true or false. )"
                                    "Write any({0}) or all({0}), or pick an element with [i]",
                                    condition),
                        1);
}

}  // namespace tactus::protocols
