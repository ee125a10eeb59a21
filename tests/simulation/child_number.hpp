// The one thing that the reference takes from the product: the hash that numbers created entities.
#pragma once

#include <cstdint>
#include <string_view>

#include "protocols/engine/digest.hpp"

namespace tactus::simulation {

// It rests on the creator's id and its count of sends, and on nothing else.
inline std::uint64_t child_number(std::string_view federate, std::string_view type,
                                  std::uint64_t number, std::uint64_t sends) {
  return protocols::kCreated | protocols::stream_key(~sends, federate, type, number) >> 2;
}

}  // namespace tactus::simulation
