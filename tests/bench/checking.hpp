// How the benchmarks' federates make messages that a receiver can check.
#pragma once

#include <cstdint>

using Word = std::uint64_t;

inline Word scramble(Word bits) { return bits * 6364136223846793005U + 1; }

// Of messages. Those sent by all must equal those received by all.
struct Tally {
  Word count = 0;
  Word sum = 0;

  void add(Word bits) {
    ++count;
    sum += bits;
  }
};
