// How attributes get from federates to the stop condition, the measures and the record, and how the
// RTI asks a user's function.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/payload.hpp"
#include "protocols/termination/attribute_value.hpp"
#include "protocols/termination/code.hpp"
#include "protocols/termination/span.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// How long a process keeps an attribute's changes to itself.
enum class Keeping : std::uint8_t {
  none,
  until_asked,  // By a grant that wants details.
  until_end,
};

// An attribute or a topic that something reads. No other is reported.
struct Watch {
  enum class Source : std::uint8_t { attribute, topic, local_clock, messages_received };

  std::uint32_t kind = 0;
  std::string attribute;
  std::uint32_t slot = 0;
  Source source = Source::attribute;
  Keeping keeping = Keeping::none;
  bool counter = false;  // To set it to less than before is an error.
};

struct Change {
  Ticks time{};
  std::uint32_t slot = 0;
  std::uint64_t instance = 0;
  AttributeValue value;
};

// Of a topic that is recorded.
struct Publication {
  Ticks time{};  // Of the call that made it.
  std::uint32_t slot = 0;
  std::uint64_t instance = 0;
  Payload value;
};

// A part of a stop condition that each process can work out for its own entities.
struct Term {
  enum class Fold : std::uint8_t { sum, least };

  std::uint32_t kind = 0;
  Fold fold = Fold::sum;
  Code code;                            // For one entity. It loads slots that are kept until asked.
  std::optional<std::uint64_t> only{};  // The one entity that counts, if not all.

  friend bool operator==(const Term&, const Term&) = default;
};

// What a process's part of each term did between two requests.
struct Stretch {
  Ticks first{};  // The instants of its first and its last change.
  Ticks last{};
  std::vector<Span> during;  // From just before the first.
  std::vector<Span> after;
};

// A worker answers its questions in their order.
struct Question {
  std::vector<AttributeValue> arguments;
};

struct Answer {
  std::optional<double> value;  // None is unknown.
  std::string error;            // Empty if there is none.
};

}  // namespace tactus::protocols
