// The correctly rounded sum of finite doubles, the slow way: bit by bit, then read by strtod.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

namespace tactus::protocols {

inline double longhand_sum(const std::vector<double>& terms, int sign = 1) {
  std::map<int, std::int64_t> columns;  // By power of two.
  for (const double term : terms) {
    int exponent = 0;
    const double fraction = std::frexp(sign * term, &exponent);
    columns[exponent - 53] += static_cast<std::int64_t>(std::ldexp(fraction, 53));
  }
  if (columns.empty()) return 0;

  const int lowest = columns.begin()->first;
  const int highest = columns.rbegin()->first + 64;
  std::string hex;
  std::int64_t carry = 0;
  for (int power = lowest; power <= highest; power += 4) {
    int digit = 0;
    for (int bit = 0; bit < 4; ++bit) {
      if (const auto column = columns.find(power + bit); column != columns.end()) {
        carry += column->second;
      }
      digit |= static_cast<int>(carry & 1) << bit;
      carry >>= 1;
    }
    hex.insert(hex.begin(), "0123456789abcdef"[digit]);
  }
  if (carry < 0) return -longhand_sum(terms, -sign);
  return std::strtod(("0x" + hex + "p" + std::to_string(lowest)).c_str(), nullptr);
}

}  // namespace tactus::protocols
