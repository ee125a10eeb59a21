// The hashes behind the digest and the random streams. They read names, never ranks or the numbers
// of kinds, so that they depend on neither joining nor placement.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "protocols/engine/event.hpp"
#include "protocols/messages/joining.hpp"

namespace tactus::protocols {

std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed);
std::uint64_t hash_payload(PayloadView payload);

// The key of the random stream of one program or entity.
std::uint64_t stream_key(std::uint64_t seed, std::string_view federate,
                         std::string_view entity_type, std::uint64_t number);

class EventHasher {
 public:
  explicit EventHasher(const Start& start);

  // For the event that `receiver` gets after `position` others.
  std::uint64_t operator()(Id receiver, std::uint64_t position, const Event& event) const;

 private:
  std::vector<std::uint64_t> kinds_;
  std::vector<std::uint64_t> inputs_;
};

}  // namespace tactus::protocols
