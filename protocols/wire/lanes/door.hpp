// The abstract Unix socket at which a hub hands out lanes. Only a process of the same host,
// network namespace and user gets through.
#pragma once

#include <cstdint>
#include <optional>

#include "protocols/wire/lanes/memory.hpp"

namespace tactus::wire {

// None of these blocks. Those that return a socket return none if they fail.

// At the hub.
Descriptor open_door(std::uint64_t number);
Descriptor let_in(const Descriptor& door);
bool hand_over(const Descriptor& guest, Slot slot, const Descriptor& lane, const Descriptor& board);

// At a spoke.
Descriptor knock(std::uint64_t door);

struct Handed {
  Slot slot = 0;
  // Null if the hub has closed the connection, or the memory cannot be had.
  std::shared_ptr<LaneMemory> lane{};
  std::shared_ptr<Board> board{};
};

// None if the hub has yet to answer.
std::optional<Handed> take_over(const Descriptor& connection);

}  // namespace tactus::wire
