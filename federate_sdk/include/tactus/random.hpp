// Random numbers that are the same wherever and however often their owner runs.
#pragma once

#include <cmath>
#include <cstdint>

namespace tactus {

namespace detail {
struct StoredState;
}

// A counter-based stream (Philox 2x64-10). Each program and entity has one, keyed by the seed and
// its id, which rolls back with it. It can drive the distributions of <random>.
class Random {
 public:
  using result_type = std::uint64_t;

  explicit constexpr Random(std::uint64_t key) : key_(key) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()();

  // In [0, 1).
  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
  double exponential(double mean) { return mean * (0.0 - std::log(1 - uniform())); }
  // A whole number in [0, bound), each equally likely.
  std::uint64_t below(std::uint64_t bound);

  // A seed for a generator of the program's own.
  std::uint64_t key() const { return key_; }

 private:
  friend struct detail::StoredState;
  std::uint64_t key_;
  std::uint64_t drawn_ = 0;
  std::uint64_t spare_ = 0;  // One round of the generator gives two numbers.
};

}  // namespace tactus
