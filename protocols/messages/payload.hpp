// What an event carries: bytes, and a type that says how to read them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace tactus::protocols {

// Each type has one encoding for a value, so the bytes can be digested as they are.
enum class PayloadType : std::uint8_t {
  null,     // No bytes.
  boolean,  // One byte, 0 or 1.
  integer,  // A little-endian int64.
  number,   // A little-endian double.
  text,     // UTF-8.
  bytes,
  vector,   // Little-endian doubles.
  json,     // An array or object, or a number past int64: compact text with sorted keys.
  complex,  // Two little-endian doubles: the real and the imaginary part.
};

inline constexpr std::size_t kLargestPayload = std::size_t{256} << 20;

struct PayloadView {
  PayloadType type = PayloadType::null;
  std::string_view bytes;
};

struct Payload {
  PayloadType type = PayloadType::null;
  std::string bytes;

  PayloadView view() const { return {type, bytes}; }
  friend bool operator==(const Payload&, const Payload&) = default;
};

}  // namespace tactus::protocols
