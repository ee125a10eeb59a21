// What decoding and encoding share. Each part of a composite is padded to its boundary, counted
// from the composite's start, and padding never trails.
#pragma once

#include <stdexcept>

#include "protocols/hla/fom/datatypes.hpp"
#include "protocols/hla/fom/datum.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla::codec {

using Kind = Datum::Kind;
using Meaning = Shape::Meaning;

inline constexpr int kMaxDepth = 200;

struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline std::size_t gap(std::size_t offset, std::size_t boundary) {
  return (boundary - offset % boundary) % boundary;
}

inline bool is_character(const Shape& shape) { return shape.meaning >= Meaning::ascii; }

// The place among its parts, if it has a value.
inline std::optional<std::size_t> alternative(const Shape& variant, __int128 discriminant) {
  for (const Shape::Choice& choice : variant.choices) {
    if (choice.value.value_or(discriminant) != discriminant) continue;
    return variant.parts[choice.part] ? std::optional(choice.part) : std::nullopt;
  }
  return std::nullopt;
}

// Null for one that stands for bytes.
inline const Shape* shape_of(const Fom& fom, const std::string& datatype) {
  const Shape* shape = fom.datatypes ? fom.datatypes->find(datatype) : nullptr;
  return shape != nullptr && !shape->opaque ? shape : nullptr;
}

[[noreturn]] inline void fail(const std::string& verb, const std::string& datatype,
                              const char* cause) {
  throw Violation("EncoderException", "cannot " + verb + " \"" + datatype + "\": " + cause);
}

}  // namespace tactus::protocols::hla::codec
