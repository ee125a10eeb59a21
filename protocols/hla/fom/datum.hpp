// Values of attributes and parameters, read from and written as bytes by the FOM's datatypes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/hla/fom/fom.hpp"

namespace tactus::protocols::hla {

struct Datum {
  enum class Kind : std::uint8_t { boolean, integer, number, text, bytes, list, record };

  Kind kind = Kind::bytes;
  __int128 integer = 0;  // Also of a boolean.
  double number = 0;
  std::string text{};  // UTF-8, or the bytes. Of an enumerated integer, its enumerator.
  // A variant record has its discriminant, and then the alternative if that has a value.
  std::vector<Datum> items{};
  std::vector<std::string> names{};  // Of a record's items.
};

// A datatype that is empty or undefined, or whose encoding is unknown, stands for bytes. Both throw
// Violation EncoderException, which names the datatype and the cause.
Datum decode(const Fom& fom, const std::string& datatype, std::string_view bytes);
// It takes an enumerator's name too, an integer for a number, and bytes that are encoded already.
std::string encode(const Fom& fom, const std::string& datatype, const Datum& datum);

}  // namespace tactus::protocols::hla
