// The memory that a hub shares with a spoke. It has no name in any file system, and goes with the
// last process that has it.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>

#include "formats/descriptor.hpp"
#include "protocols/wire/lanes/ring.hpp"

namespace tactus::wire {

using formats::Descriptor;

// A lane's number at its hub.
using Slot = std::uint32_t;

// These two are part of the wire.
struct LaneMemory {
  Ring to_hub;
  Ring from_hub;
  alignas(kCacheLine) std::atomic<std::uint8_t> spoke_sleeps;
};

// All spokes of a hub share it, so that the hub need not look into every lane.
struct Board {
  static constexpr Slot kSlots = 16'384;

  alignas(kCacheLine) std::atomic<std::uint8_t> hub_sleeps;
  alignas(kCacheLine) std::array<std::atomic<std::uint64_t>, kSlots / 64> news;  // A bit a slot.
};

// Zeros, which nobody can cut short. These give nothing if the system refuses.
Descriptor make_memory(std::size_t size);
std::shared_ptr<void> map_memory(const Descriptor& memory, std::size_t size);

// A forked child does not get it.
template <class Layout>
std::shared_ptr<Layout> map_as(const Descriptor& memory) {
  return std::static_pointer_cast<Layout>(map_memory(memory, sizeof(Layout)));
}

}  // namespace tactus::wire
