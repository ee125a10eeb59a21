// The names of senders, receivers and processes.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace tactus::protocols {

// A process's place in the RTI's tables. No result depends on it.
using Rank = std::uint32_t;

// Counts one sender's sends.
enum class Sequence : std::uint64_t {};

// The programs of one federate, or its entities of one type.
struct Kind {
  std::string federate;
  std::string entity_type;  // Empty for programs.
  std::uint64_t count = 0;
  bool creatable = false;  // More may be created during the run.
};

// A program or an entity. Kinds are numbered in the order of (federate, entity type), so comparing
// ids compares names.
struct Id {
  std::uint32_t kind = 0;
  std::uint64_t number = 0;

  friend constexpr auto operator<=>(const Id&, const Id&) = default;
};

// As a receiver's number: all the entities of the kind.
inline constexpr std::uint64_t kEveryInstance = ~std::uint64_t{0};

// The numbers of entities that are created during the run are hashes, with these top two bits.
inline constexpr std::uint64_t kCreated = std::uint64_t{1} << 62;
constexpr bool is_created(std::uint64_t number) { return number >> 62 == 1; }

// "pump", "house[7]" or "torus.server[3]".
inline std::string name_of(const Kind& kind, std::uint64_t number) {
  if (kind.entity_type.empty() && kind.count == 1) return kind.federate;
  const auto stem =
      kind.entity_type.empty() ? kind.federate : kind.federate + "." + kind.entity_type;
  return stem + "[" + std::to_string(number) + "]";
}

}  // namespace tactus::protocols
