// A sum of doubles with no rounding until it is read, so that the order of its terms cannot matter.
#pragma once

#include <array>
#include <cstdint>

namespace tactus::protocols {

// Adding, removing and reading each touch a few words, however far apart the terms lie.
class ExactSum {
 public:
  void add(double term) { accumulate(term, 1); }
  // Takes back a term that was added, be it infinite or NaN.
  void remove(double term) { accumulate(term, -1); }

  // The nearest double, ties to even. Zero is +0.
  double rounded() const;

 private:
  void accumulate(double term, int times);

  // The finite terms, as a whole number of the least subnormal, in base 2^56. Digits are signed and
  // at most half the base, so a change of sign borrows nothing, and all below a digit together
  // weigh less than one unit of it. Forty hold 2^64 of the largest double.
  std::array<std::int64_t, 40> digits_{};
  std::uint64_t nonzero_ = 0;  // One bit for each digit.

  std::int64_t positive_infinities_ = 0;
  std::int64_t negative_infinities_ = 0;
  std::int64_t not_numbers_ = 0;
};

}  // namespace tactus::protocols
