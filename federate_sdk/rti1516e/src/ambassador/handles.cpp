#include "federate_sdk/rti1516e/src/ambassador/handles.hpp"

#include <array>
#include <ostream>

namespace tactus::standard {
namespace {

using Words = std::span<const std::uint64_t>;

constexpr std::size_t kSizeOfACount = 4;
constexpr std::size_t kWordSize = 8;

void put(unsigned char*& at, std::uint64_t number, std::size_t size) {
  while (size-- > 0) *at++ = static_cast<unsigned char>(number >> (8 * size));
}

std::uint64_t get(const unsigned char*& at, std::size_t size) {
  std::uint64_t number = 0;
  while (size-- > 0) number = number << 8 | *at++;
  return number;
}

std::size_t encode_words(Words words, void* buffer, std::size_t size) {
  const std::size_t length = kSizeOfACount + words.size_bytes();
  if (size < length) {
    throw CouldNotEncode(L"the handle takes " + std::to_wstring(length) +
                         L" bytes, and the buffer has " + std::to_wstring(size));
  }
  auto* at = static_cast<unsigned char*>(buffer);
  put(at, words.size_bytes(), kSizeOfACount);
  for (const std::uint64_t word : words) put(at, word, kWordSize);
  return length;
}

VariableLengthData encoded(Words words) {
  std::array<char, kSizeOfACount + sizeof(MessageRetractionHandle)> buffer{};
  return {buffer.data(), encode_words(words, buffer.data(), buffer.size())};
}

std::wstring text_of(Words words) {
  if (words[0] == 0) return L"invalid";
  return (words.size() > 1 ? std::to_wstring(words[1]) + L"." : L"") + std::to_wstring(words[0]);
}

}  // namespace

void decode_words(const VariableLengthData& encoded, std::span<std::uint64_t> words) {
  const auto* at = static_cast<const unsigned char*>(encoded.data());
  if (encoded.size() != kSizeOfACount + words.size_bytes() ||
      get(at, kSizeOfACount) != words.size_bytes()) {
    throw CouldNotDecode(L"these " + std::to_wstring(encoded.size()) +
                         L" bytes are no encoded handle of this kind");
  }
  for (std::uint64_t& word : words) word = get(at, kWordSize);
}

}  // namespace tactus::standard

namespace rti1516e {

// NOLINTBEGIN(bugprone-macro-parentheses): the parameter is a type.
#define TACTUS_DEFINE_HANDLE(Kind)                                                      \
  VariableLengthData Kind::encode() const { return tactus::standard::encoded(_words); } \
  void Kind::encode(VariableLengthData& buffer) const { buffer = encode(); }            \
  size_t Kind::encode(void* buffer, size_t size) const {                                \
    return tactus::standard::encode_words(_words, buffer, size);                        \
  }                                                                                     \
  std::wstring Kind::toString() const { return tactus::standard::text_of(_words); }     \
  std::wostream& operator<<(std::wostream& stream, const Kind& handle) {                \
    return stream << handle.toString();                                                 \
  }
// NOLINTEND(bugprone-macro-parentheses)

TACTUS_DEFINE_HANDLE(FederateHandle)
TACTUS_DEFINE_HANDLE(ObjectClassHandle)
TACTUS_DEFINE_HANDLE(InteractionClassHandle)
TACTUS_DEFINE_HANDLE(ObjectInstanceHandle)
TACTUS_DEFINE_HANDLE(AttributeHandle)
TACTUS_DEFINE_HANDLE(ParameterHandle)
TACTUS_DEFINE_HANDLE(DimensionHandle)
TACTUS_DEFINE_HANDLE(RegionHandle)
TACTUS_DEFINE_HANDLE(MessageRetractionHandle)

}  // namespace rti1516e
