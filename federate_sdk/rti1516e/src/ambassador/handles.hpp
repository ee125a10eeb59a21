// Converts between the standard's handles and the numbers in acts.
#pragma once

#include <RTI/Handle.h>

#include <set>
#include <span>
#include <vector>

#include "protocols/messages/acts.hpp"

namespace rti1516e {

class HandleFriend {
 public:
  template <class Kind>
  static auto& words(Kind& handle) {
    return handle._words;
  }
};

}  // namespace rti1516e

namespace tactus::standard {

using namespace rti1516e;
using protocols::hla::Act;
using protocols::hla::Handle;

template <class Kind>
Handle number(const Kind& handle) {
  return HandleFriend::words(handle)[0];
}

template <class Kind>
std::vector<Handle> numbers(const std::set<Kind>& handles) {
  std::vector<Handle> all;
  all.reserve(handles.size());
  for (const Kind& each : handles) all.push_back(number(each));
  return all;
}

template <class Kind>
Kind as(Handle number) {
  Kind handle;
  HandleFriend::words(handle)[0] = number;
  return handle;
}

template <class Kind>
std::set<Kind> set_of(const std::vector<Handle>& numbers) {
  std::set<Kind> all;
  for (const Handle each : numbers) all.insert(all.end(), as<Kind>(each));
  return all;
}

// Invalid for a message that has no serial number.
inline MessageRetractionHandle retraction_of(const Act& message) {
  auto handle = as<MessageRetractionHandle>(message.number);
  if (!handle.isValid()) return handle;
  HandleFriend::words(handle)[1] = message.federate;
  HandleFriend::words(handle)[2] = count(message.time);
  return handle;
}

inline Act message_of(const MessageRetractionHandle& handle) {
  const auto& [serial, sender, time] = HandleFriend::words(handle);
  return {.federate = sender, .number = serial, .time = static_cast<protocols::Ticks>(time)};
}

// Throws CouldNotDecode.
void decode_words(const VariableLengthData& encoded, std::span<std::uint64_t> words);

}  // namespace tactus::standard
