// The limit on messages that must be held at once, where making their senders wait cannot help.
#pragma once

#include <cstdint>

namespace tactus::protocols {

// In bytes, for a process with this memory_limit, or with none if it is 0.
constexpr std::uint64_t most_held(std::uint64_t memory_limit) {
  return memory_limit != 0 ? memory_limit : std::uint64_t{1} << 30;
}

}  // namespace tactus::protocols
