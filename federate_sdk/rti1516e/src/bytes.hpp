// Writes and reads the numbers, counts and padding of which all encodings are made.
#pragma once

#include <RTI/encoding/EncodingExceptions.h>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::standard {

using Buffer = std::vector<rti1516e::Octet>;

inline constexpr std::size_t kCountSize = 4;

template <std::endian order = std::endian::big, class Number>
void store(Number number, char* out) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(number);
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  std::copy(bytes.begin(), bytes.end(), out);
}

template <class Number, std::endian order = std::endian::big>
Number load(const char* in) {
  std::array<char, sizeof(Number)> bytes{};
  std::copy_n(in, bytes.size(), bytes.begin());
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<Number>(bytes);
}

// `type` is the name of the helper that complains.
[[noreturn, gnu::noinline]] inline void refuse(const wchar_t* type, const std::wstring& cause) {
  throw rti1516e::EncoderException(type + (L": " + cause));
}

inline void store_count(const wchar_t* type, std::size_t count, char* out) {
  if (count > std::numeric_limits<rti1516e::Integer32>::max()) {
    refuse(type, std::to_wstring(count) + L" elements are more than its count can say");
  }
  store(static_cast<rti1516e::Integer32>(count), out);
}

// Makes room at the end, and returns its start.
inline char* extend(Buffer& buffer, std::size_t size) {
  buffer.resize(buffer.size() + size);
  return buffer.data() + buffer.size() - size;
}

// The first multiple of `boundary` from `offset` on.
inline std::size_t aligned(std::size_t offset, std::size_t boundary) {
  return boundary <= 1 ? offset : (offset + boundary - 1) / boundary * boundary;
}

// A place in bytes that may be too few.
struct Reader {
  const wchar_t* type;
  std::string_view bytes;
  std::size_t index;

  const char* take(std::size_t size) {
    if (index > bytes.size() || size > bytes.size() - index) {
      refuse(type, L"it needs " + std::to_wstring(size) + L" bytes at index " +
                       std::to_wstring(index) + L", but the data ends at " +
                       std::to_wstring(bytes.size()));
    }
    index += size;
    return bytes.data() + index - size;
  }

  std::size_t count() {
    const auto count = load<rti1516e::Integer32>(take(kCountSize));
    if (count < 0) refuse(type, L"its count is " + std::to_wstring(count));
    return count;
  }
};

}  // namespace tactus::standard
