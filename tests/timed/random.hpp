// A stream of random numbers that is small enough to save with every state.
#pragma once

#include <cstdint>

namespace tactus::timed {

// SplitMix64 (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators").
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}

  // In [0, 1).
  double uniform() {
    state_ += 0x9e3779b97f4a7c15;
    return static_cast<double>(mix(state_) >> 11) * 0x1p-53;
  }

  static std::uint64_t mix(std::uint64_t word) {
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
  }

 private:
  std::uint64_t state_;
};

}  // namespace tactus::timed
