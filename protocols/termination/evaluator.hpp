// Keeps expressions up to date as attributes change, instant by instant.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "protocols/termination/attribute_value.hpp"
#include "protocols/termination/expression.hpp"
#include "protocols/time/resolution.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// What a Reference stands for.
struct Binding {
  std::uint32_t kind = 0;       // Equal for references to the same kind.
  std::uint64_t instances = 0;  // Numbered from 0.
  std::uint32_t slot = 0;       // Names the attribute in `set`; small. Unused for KIND.id.
  // Whether instances may be created during the run. Each of those exists from the first `set` of
  // any of the kind's attributes, and KIND.id has a slot like the others.
  bool creatable = false;
};

// May throw ExpressionError for an unknown name.
using Binder = std::function<Binding(const Reference&)>;

// Unknown, a truth value, a number or a vector.
using Outcome = std::variant<std::monostate, bool, double, std::vector<double>>;

// Use: for each instant in rising order from `start`, `open` it, `set` what changed in it, and
// `close` it. Between a close and the next open, `value` gives an expression's value at that
// instant.
class Evaluator {
 public:
  explicit Evaluator(Resolution resolution, Ticks start = {});
  Evaluator(Evaluator&&) noexcept;
  Evaluator& operator=(Evaluator&&) noexcept;
  ~Evaluator();

  // Adds an expression before the first instant, and returns its number, counting from 0. Throws
  // ExpressionError, also if a condition is not a truth value.
  std::size_t add_measure(const Expression& expression, const Binder& bind);
  std::size_t add_condition(const Expression& expression, const Binder& bind);

  // Whether the instants at which something ran but nothing was set must be visited too, because
  // a condition, or the argument of a function over time, moves with time itself.
  bool needs_every_instant() const;

  void open(Ticks time);
  void set(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value);
  void close();

  // The next instant that must be visited even if nothing runs in it, or kEndOfTime: `d` after a
  // change under `ago`, or where a comparison of `now` with a constant changes.
  Ticks next_due() const;
  // The same, for the conditions alone. They are not to be tested at instants that are due only
  // for the sake of a measure.
  Ticks next_due_for_conditions() const;

  Outcome value(std::size_t expression);
  // Whether a condition is true: neither false nor unknown. This and `value` throw ExpressionError
  // for a condition that turns out to be a vector.
  bool holds(std::size_t condition);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::protocols
