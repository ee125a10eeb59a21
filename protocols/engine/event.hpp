// An event inside the process that hosts its receiver.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>

#include "protocols/messages/id.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// The place of a program or entity among those of its process.
using ActorIndex = std::uint32_t;

struct Event {
  enum class State : std::uint8_t { waiting, delivered, withdrawn };

  Tag tag;
  Id sender;
  Sequence sequence{};
  std::int32_t priority = 0;
  std::uint32_t input = 0;  // Inputs are numbered in the order of their names.
  ActorIndex actor = 0;
  PayloadType type = PayloadType::null;
  State state = State::withdrawn;
  // The calls that have taken or cancelled it and are not yet committed.
  std::uint8_t holders = 0;
  bool queued : 1 = false;
  bool retractable : 1 = false;
  std::string bytes;

  PayloadView payload() const { return {type, bytes}; }

  // The order in which a receiver sees its events.
  bool precedes(const Event& other) const {
    return std::tie(tag, priority, sender, sequence, input) <
           std::tie(other.tag, other.priority, other.sender, other.sequence, other.input);
  }
};

}  // namespace tactus::protocols
