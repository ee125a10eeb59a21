#include "protocols/termination/exact_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace tactus::protocols {
namespace {

using Wide = __int128;

constexpr int kDigitBits = 56;
constexpr int kFractionBits = 52;
constexpr int kLeastExponent = -1074;

int highest_bit(std::uint64_t bits) { return 63 - std::countl_zero(bits); }

// `whole` x 2^exponent. Building the power by hand spares a call of ldexp in the usual case.
double scaled(std::int64_t whole, int exponent) {
  const auto number = static_cast<double>(whole);
  if (exponent < -1022 || exponent > 1023) return std::ldexp(number, exponent);
  const int biased = exponent + 1023;
  return number * std::bit_cast<double>(static_cast<std::uint64_t>(biased) << kFractionBits);
}

}  // namespace

void ExactSum::accumulate(double term, int times) {
  if (term == 0) return;
  if (!std::isfinite(term)) {
    (std::isnan(term) ? not_numbers_
     : term > 0       ? positive_infinities_
                      : negative_infinities_) += times;
    return;
  }
  constexpr std::int64_t kHiddenBit = std::int64_t{1} << kFractionBits;
  const auto bits = std::bit_cast<std::int64_t>(std::fabs(term));
  const auto biased = static_cast<unsigned>(bits >> kFractionBits);
  const std::int64_t significand = biased == 0 ? bits : (bits & (kHiddenBit - 1)) | kHiddenBit;
  const unsigned position = std::max(biased, 1U) - 1;

  const std::int64_t with_sign = significand * (term < 0 ? -times : times);
  Wide carry = Wide{with_sign} << (position % kDigitBits);
  for (unsigned place = position / kDigitBits; carry != 0; ++place) {
    carry += digits_[place];
    constexpr int kSpare = 64 - kDigitBits;
    const std::int64_t digit = static_cast<std::int64_t>(carry) << kSpare >> kSpare;
    digits_[place] = digit;
    nonzero_ = (nonzero_ & ~(std::uint64_t{1} << place)) | (std::uint64_t{digit != 0} << place);
    carry = (carry - digit) >> kDigitBits;
  }
}

double ExactSum::rounded() const {
  using Limits = std::numeric_limits<double>;
  if (not_numbers_ > 0 || (positive_infinities_ > 0 && negative_infinities_ > 0)) {
    return Limits::quiet_NaN();
  }
  if (positive_infinities_ > 0) return Limits::infinity();
  if (negative_infinities_ > 0) return -Limits::infinity();
  if (nonzero_ <= 1) return scaled(digits_[0], kLeastExponent);

  // The top two digits hold at least 55 bits, more than a double does. All that lies below can only
  // break a tie, so one more bit, with the sign of the next digit that is not zero, stands for it.
  const int low = highest_bit(nonzero_) - 1;
  Wide top = ((Wide{digits_[low + 1]} << kDigitBits) + digits_[low]) * 2;
  const std::uint64_t below = nonzero_ & ((std::uint64_t{1} << low) - 1);
  if (below != 0) top += digits_[highest_bit(below)] > 0 ? 1 : -1;

  // Rounding to odd keeps the same knowledge in one word, whose conversion is the one rounding.
  const auto excess = static_cast<std::uint64_t>((top < 0 ? ~top : top) >> 62);
  const int shift = highest_bit(excess) + 1;
  const bool inexact = (static_cast<std::uint64_t>(top) & ((std::uint64_t{1} << shift) - 1)) != 0;
  const std::int64_t word = static_cast<std::int64_t>(top >> shift) | (inexact ? 1 : 0);
  return scaled(word, kLeastExponent + low * kDigitBits - 1 + shift);
}

}  // namespace tactus::protocols
