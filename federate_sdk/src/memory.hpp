// Keeps what speculation takes below the process's memory_limit.
#pragma once

#include <cstddef>
#include <cstdint>

#include "protocols/engine/engine.hpp"

namespace tactus::detail {

inline constexpr std::uint64_t kRoomWithoutLimit = std::uint64_t{256} << 20;

// In bytes, or 0 where the system does not tell.
std::uint64_t resident_memory();
std::uint64_t peak_resident_memory();

// The engine cannot see what a copy of an entity holds on the heap. So its history starts with room
// for one call, and gets more only as the process's resident memory shows that it can. What has
// been freed is used again, so the history keeps its allowance when the memory stops growing.
class MemoryBudget {
 public:
  // For a `limit` of 0, speculation may take a fixed amount.
  MemoryBudget(protocols::Engine& engine, std::uint64_t limit);

  // For an engine that is out of memory. True if it has got more.
  bool grow(protocols::Engine& engine);
  // Now and then, since states may grow.
  void review(protocols::Engine& engine, protocols::Seconds now);

 private:
  void allow(protocols::Engine& engine, std::size_t bytes);

  std::uint64_t base_;
  std::uint64_t mark_;  // Halfway to the limit. The rest is for events, and for the model.
  std::uint64_t highest_;
  std::size_t allowance_ = 0;
  protocols::Seconds reviewed_at_ = 0;
};

}  // namespace tactus::detail
