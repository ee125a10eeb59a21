// Messages as bytes.
#pragma once

#include <string>

#include "protocols/wire/codec.hpp"

namespace tactus::fuzz {

inline std::string encoded(const protocols::Message& message) {
  std::string bytes;
  wire::Codec().encode(1, message, [&](std::size_t size) {
    bytes.resize(size);
    return bytes.data();
  });
  return bytes;
}

}  // namespace tactus::fuzz
