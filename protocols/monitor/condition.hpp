// Tests one stop condition at one instant, with the answers of users' functions if it needs them.
#pragma once

#include <optional>
#include <vector>

#include "protocols/monitor/finding.hpp"
#include "protocols/monitor/inquiry.hpp"
#include "protocols/termination/bound.hpp"

namespace tactus::protocols {

class Condition {
 public:
  // All that is needed to finish a test after the evaluator has moved on.
  struct Test {
    std::vector<double> parts;
    std::vector<Inquiry::Ticket> calls;  // Empty if the condition holds whatever they answer.

    bool is_ready() const;
  };

  // Throws ExpressionError.
  Condition(const Bound& bound, Evaluator& evaluator);

  // None if it is plainly not true. Throws ExpressionError if it is a vector.
  std::optional<Test> begin(Evaluator& evaluator, Inquiry& inquiry);
  // For a test that is ready. A function's error goes into `finding`.
  bool holds(const Test& test, Finding& finding);

  // Asks what `begin` would ask. False if a function has no room for it.
  bool guess(Evaluator& evaluator, Inquiry& inquiry);
  bool has_calls() const { return !calls_.empty(); }

 private:
  struct Call {
    std::size_t function;
    std::vector<std::size_t> arguments;  // In the evaluator.
  };

  Span outlook(const std::vector<double>& parts);
  static Question question(const Call& call, Evaluator& evaluator);

  std::string text_;
  Code code_;                       // It loads parts, and has each call as an `id`.
  std::vector<std::size_t> parts_;  // In the evaluator: the largest that hold no call.
  std::vector<Call> calls_;
  std::vector<Span> spans_;
  std::vector<double> numbers_;
};

}  // namespace tactus::protocols
