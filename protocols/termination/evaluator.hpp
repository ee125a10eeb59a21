// Keeps expressions up to date as attributes change, instant by instant.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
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
  bool counter = false;   // It is a number from 0 up, and never falls.
  bool complete = false;  // Every instance has it as a number from the run's first instant on.
  bool keepable = false;  // It is complete, and its processes can be asked for it at any time.
};

struct Chronology {
  Resolution resolution;
  Ticks start{};   // The run's first instant.
  Ticks warmup{};  // For so long after it, functions over time and observations see nothing.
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
  explicit Evaluator(Chronology chronology);
  Evaluator(Evaluator&&) noexcept;
  Evaluator& operator=(Evaluator&&) noexcept;
  ~Evaluator();

  // Adds an expression before the first instant, and returns its number, counting from 0. Throws
  // ExpressionError, also if a condition is not a truth value.
  std::size_t add_measure(const Expression& expression, const Binder& bind);
  std::size_t add_condition(const Expression& expression, const Binder& bind);
  // It may have a value for each instance of a kind. Its value is then a vector of them all, in the
  // order of their numbers.
  std::size_t add_argument(const Expression& expression, const Binder& bind);

  // Whether the instants at which something ran but nothing was set must be visited too, because
  // a condition, or the argument of a function over time, moves with time itself.
  bool needs_every_instant() const;

  void open(Ticks time);
  void set(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value);
  void close();

  // Between instants, for an attribute that no function with a memory reads.
  void amend(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value);
  // The same for any attribute, until `forget_suppositions`, which must come before the next open.
  void suppose(std::uint32_t slot, std::uint64_t instance, const AttributeValue& value);
  void forget_suppositions();

  // The next instant that must be visited even if nothing runs in it, or kEndOfTime: `d` after a
  // change under `ago`, or where a comparison of `now` with a constant changes.
  Ticks next_due() const;

  Outcome value(std::size_t expression);
  // Whether a condition is true: neither false nor unknown. This and `value` throw ExpressionError
  // for a condition that turns out to be a vector.
  bool holds(std::size_t condition);
  // As in scalar.hpp; none for a vector.
  std::optional<double> number(std::size_t expression);

 private:
  class State;
  std::unique_ptr<State> state_;
};

// Throws ExpressionError for an expression that is plainly a number.
void require_truth(const Expression& condition);
// Throws it for one that has turned out to be a vector.
[[noreturn]] void refuse_vector(const std::string& condition);

}  // namespace tactus::protocols
