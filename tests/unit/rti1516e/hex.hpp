// Bytes as hexadecimal text, and back.
#pragma once

#include <RTI/VariableLengthData.h>

#include <string>

namespace rti1516e {

inline std::string hex(const VariableLengthData& data) {
  std::string text;
  for (size_t i = 0; i < data.size(); ++i) {
    const unsigned char byte = static_cast<const unsigned char*>(data.data())[i];
    text += {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
  }
  return text;
}

inline VariableLengthData from_hex(std::string text) {
  std::erase(text, ' ');
  std::string bytes;
  for (size_t i = 0; i < text.size(); i += 2) {
    bytes += static_cast<char>(std::stoi(text.substr(i, 2), nullptr, 16));
  }
  return {bytes.data(), bytes.size()};
}

}  // namespace rti1516e
