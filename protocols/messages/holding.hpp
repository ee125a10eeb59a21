// The limit on messages that must be held at once, where making their senders wait cannot help.
#pragma once

#include <algorithm>
#include <cstdint>

namespace tactus::protocols {

// In bytes, for a process with this memory_limit, or with none if it is 0. A tighter limit is
// meant for saved states, and must not fail a run.
constexpr std::uint64_t most_held(std::uint64_t memory_limit) {
  return memory_limit != 0 ? std::max<std::uint64_t>(memory_limit, 16'000'000)
                           : std::uint64_t{1} << 30;
}

}  // namespace tactus::protocols
