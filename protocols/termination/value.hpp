// A number or a vector in the course of an evaluation, and the operators on it.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "protocols/termination/scalar.hpp"

namespace tactus::protocols::expressions {

// Two words, since there is one for each instance. Assignment reuses the room of an earlier vector.
// Any NaN in it is either kUnknown or canonical.
class Value {
 public:
  bool is_vector() const { return identical(number_, kVector); }
  bool is_unknown() const { return !is_known(number_); }

  // Of a value that is no vector.
  double number() const { return number_; }
  // The elements of a vector, or else the one number.
  std::span<const double> numbers() const {
    return is_vector() ? std::span<const double>(*elements_) : std::span(&number_, 1);
  }

  bool same_as(const Value& other) const {
    return identical(number_, other.number_) && (!is_vector() || same_elements(other));
  }

  void assign(double number) { number_ = number; }
  void assign(const Value& other) {
    if (other.is_vector()) return assign_elements(other);
    number_ = other.number_;
  }
  // Becomes a vector, whose elements the caller fills. One that has that size already keeps them.
  std::span<double> make_vector(std::size_t size);

 private:
  static constexpr double kVector = std::bit_cast<double>(std::uint64_t{0x7ff8'0000'0000'0002});

  bool same_elements(const Value& other) const;
  void assign_elements(const Value& other);

  double number_ = kUnknown;
  std::unique_ptr<std::vector<double>> elements_;
};

void apply(Unary op, const Value& x, Value& result);

// At least one of `a` and `b` is a vector. `result` may be `a`.
void apply_to_vectors(Binary op, const Value& a, const Value& b, Value& result);

// `result` may be `a`.
inline void apply(Binary op, const Value& a, const Value& b, Value& result) {
  if (a.is_vector() || b.is_vector()) return apply_to_vectors(op, a, b, result);
  result.assign(apply(op, a.number(), b.number()));
}

}  // namespace tactus::protocols::expressions
