#include "rti/output/payload_text.hpp"

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include <cstdint>
#include <vector>

namespace tactus::rti {
namespace {

using protocols::PayloadType;

template <class T>
std::string elements(const std::string& bytes) {
  std::vector<T> all(bytes.size() / sizeof(T));
  bytes.copy(reinterpret_cast<char*>(all.data()), all.size() * sizeof(T));
  return fmt::format("{}", fmt::join(all, ", "));
}

}  // namespace

std::string text_of(const protocols::Payload& payload) {
  switch (payload.type) {
    case PayloadType::null:
      return "null";
    case PayloadType::boolean:
      return payload.bytes == std::string(1, '\0') ? "false" : "true";
    case PayloadType::integer:
      return elements<std::int64_t>(payload.bytes);
    case PayloadType::number:
      return elements<double>(payload.bytes);
    case PayloadType::text:
      return '"' + absl::Utf8SafeCEscape(payload.bytes) + '"';
    case PayloadType::bytes:
      return "bytes " + absl::BytesToHexString(payload.bytes);
    case PayloadType::vector:
      return '[' + elements<double>(payload.bytes) + ']';
    case PayloadType::complex:
      return '(' + elements<double>(payload.bytes) + ')';
    case PayloadType::json:
      break;
  }
  return payload.bytes;
}

}  // namespace tactus::rti
