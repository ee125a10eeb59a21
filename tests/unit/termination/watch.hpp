// A small federation's attributes and one expression over them, for tests that tell a story.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "protocols/termination/evaluator.hpp"

namespace tactus::protocols {

using Numbers = std::vector<double>;

inline const Outcome kNull;

struct Setting {
  std::string attribute;
  AttributeValue value;
  std::uint64_t instance = 0;
};

// There are 3 of "server" and of "torus.cell", 2 of "house", none of "ghost", a million of "agent",
// and one of any other kind. "cub" starts with none and "lion" with one, and both are creatable.
class Watcher {
 public:
  static Watcher measure(std::string_view text, Resolution resolution = {}, Ticks start = {},
                         Ticks warmup = {}) {
    Watcher watch(resolution, start, warmup);
    watch.evaluator.add_measure(Expression::parse(text), watch.binder());
    return watch;
  }

  static Watcher condition(std::string_view text, Resolution resolution = {}) {
    Watcher watch(resolution);
    watch.evaluator.add_condition(Expression::parse(text), watch.binder());
    return watch;
  }

  Binder binder() {
    return [this](const Reference& reference) {
      const std::map<std::string, std::uint64_t> many{{"server", 3}, {"torus.cell", 3},
                                                      {"house", 2},  {"ghost", 0},
                                                      {"cub", 0},    {"agent", 1'000'000}};
      return Binding{number(reference.kind),
                     many.contains(reference.kind) ? many.at(reference.kind) : 1,
                     number(reference.kind + "." + reference.name),
                     reference.kind == "cub" || reference.kind == "lion"};
    };
  }

  Watcher& at(Ticks time, const std::vector<Setting>& settings = {}) {
    evaluator.open(time);
    for (const auto& [attribute, value, instance] : settings) {
      evaluator.set(number(attribute), instance, value);
    }
    evaluator.close();
    return *this;
  }

  Watcher& at(double seconds, const std::vector<Setting>& settings = {}) {
    return at(resolution_.ticks(seconds), settings);
  }

  Outcome value() { return evaluator.value(0); }
  bool holds() { return evaluator.holds(0); }

  // The instants that are due from here on if nothing more is set.
  std::vector<std::int64_t> visit_all_due() {
    std::vector<std::int64_t> visited;
    while (evaluator.next_due() != kEndOfTime && visited.size() < 100) {
      visited.push_back(count(evaluator.next_due()));
      at(evaluator.next_due());
    }
    return visited;
  }

  Evaluator evaluator;

 private:
  explicit Watcher(Resolution resolution, Ticks start = {}, Ticks warmup = {})
      : evaluator({resolution, start, warmup}), resolution_(resolution) {}

  std::uint32_t number(const std::string& name) {
    return numbers_.emplace(name, numbers_.size()).first->second;
  }

  Resolution resolution_;
  std::map<std::string, std::uint32_t> numbers_;
};

inline Outcome value_of(std::string_view text, const std::vector<Setting>& settings = {}) {
  return Watcher::measure(text).at(0, settings).value();
}

// "COLUMN: CAUSE" of the ExpressionError that `act` throws.
template <typename Act>
std::string mistake_in(Act act) try {
  act();
  return "no mistake";
} catch (const ExpressionError& error) {
  return std::to_string(error.column()) + ": " + error.what();
}

inline auto Is(double number) { return testing::VariantWith<double>(number); }
inline auto Is(int number) { return Is(static_cast<double>(number)); }
inline auto Is(bool truth) { return testing::VariantWith<bool>(truth); }
inline auto Is(const Numbers& vector) { return testing::VariantWith<Numbers>(vector); }
inline auto IsNotANumber() { return testing::VariantWith<double>(testing::IsNan()); }

}  // namespace tactus::protocols
