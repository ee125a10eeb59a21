// The messages that advance time: a federate's requests and the RTI's grants.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/termination/attribute_value.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

enum class Certainty : std::uint8_t {
  final,
  speculative,  // Its sender may yet retract it.
  retraction,   // An anti-message: it takes back the speculative item with the same header.
};

// The header of an event on its way between processes.
struct Item {
  Tag tag;
  Id sender;
  Sequence sequence{};
  Id receiver;
  std::uint32_t input = 0;
  std::int32_t priority = 0;
  std::uint32_t size = 0;
  PayloadType type = PayloadType::null;
  Certainty certainty = Certainty::final;
};

// What one process sends another in one go. Links keep their order, and count their batches.
struct Batch {
  Rank peer = 0;  // The receiver in a request, the sender in a grant.
  Tag least = kNever;
  std::vector<Item> items;
  std::string payloads;  // End to end, in the order of the items.
};

// How many batches have come over one link so far.
struct Receipt {
  Rank from = 0;
  std::uint64_t batches = 0;
};

struct Change {
  Ticks time{};
  std::uint32_t slot = 0;
  std::uint64_t instance = 0;
  AttributeValue value;
};

// An error of a model, which counts only if no earlier instant stops the run.
struct Fault {
  Tag tag;
  Id who;
  std::string message;
  bool runaway = false;  // The call was past max_microsteps.

  bool precedes(const Fault& other) const {
    return tag != other.tag ? tag < other.tag : who < other.who;
  }
};

// One delivery, for comparing runs.
struct Delivery {
  Tag call;
  Id receiver;
  std::uint64_t position = 0;
  Tag tag;
  Id sender;
  std::string input;
  std::uint64_t payload_hash = 0;
  Payload payload_start;
};

// What the calls committed since the last request have produced. Nothing here is ever taken back.
struct Committed {
  std::vector<Change> changes;
  std::vector<Ticks> instants;  // Only if Start::report_instants.
  std::vector<Delivery> deliveries;
  std::optional<Fault> fault;
  Ticks last_ran = kBeforeTime;
  Ticks last_spun = kBeforeTime;  // The last instant in which it passed half of max_microsteps.
  bool resigned = false;
};

struct Request {
  std::uint64_t grants_seen = 0;
  Tag next = kNever;         // The least tag that it will run if nothing more arrives.
  Tag uncommitted = kNever;  // The least tag that it has run and may yet undo.
  // It has too much output that the stop condition has not passed, and rests until this instant is
  // decided.
  Ticks needs_decided = kBeforeTime;
  bool listening = true;   // An arrival can make it run, or roll back, before `next`.
  bool waiting = false;    // It does nothing until a grant comes.
  bool saturated = false;  // It has no room to speculate further.
  std::vector<Receipt> receipts;
  std::vector<Batch> batches;
  Committed committed;
};

// How far a federate may run. Both bounds are exclusive.
struct Permit {
  // Nothing below it will arrive or be retracted, so calls below it are final.
  Tag horizon = kStartUp;
  // From the horizon up to this, it may run calls that it can undo.
  Tag limit = kStartUp;
  // The horizon holds only until the federate sends to another process: it then falls to just
  // after the tag sent.
  bool conditional = false;
};

struct Grant {
  std::optional<Permit> permit;  // Replaces the last one. None if the grant only brings events.
  Ticks decided = kBeforeTime;   // The run does not stop before this instant.
  std::vector<Batch> batches;
};

}  // namespace tactus::protocols
