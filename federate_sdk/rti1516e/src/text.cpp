#include "federate_sdk/rti1516e/src/text.hpp"

#include <algorithm>

#include "formats/utf8.hpp"

namespace tactus::standard {
namespace {

constexpr wchar_t kReplacement = 0xFFFD;

// `bytes` is one valid character.
wchar_t code_point(std::string_view bytes) {
  if (bytes.size() == 1) return static_cast<unsigned char>(bytes.front());
  wchar_t code = bytes.front() & (0x7F >> bytes.size());
  for (const char byte : bytes.substr(1)) code = (code << 6) | (byte & 0x3F);
  return code;
}

}  // namespace

std::string narrow(const std::wstring& text) {
  std::string out;
  out.reserve(text.size());
  for (const wchar_t wide : text) {
    const auto code = std::char_traits<wchar_t>::to_int_type(wide);
    const bool valid = code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
    formats::append_code_point(out, valid ? code : kReplacement);
  }
  return out;
}

std::wstring widen(std::string_view text) {
  std::wstring out;
  out.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = formats::character_length(text);
    out += length == 0 ? kReplacement : code_point(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

}  // namespace tactus::standard
