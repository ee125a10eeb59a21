// The encoding helpers that have no other helpers as parts.
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAopaqueData.h>

#include <cstdint>
#include <cstring>
#include <typeinfo>

#include "federate_sdk/rti1516e/src/bytes.hpp"

namespace rti1516e {
namespace {

using std::endian;
using namespace tactus::standard;

// A *format* has the Value, its boundary and its size, and writes and reads it.

template <class Type, endian order = endian::big, class Stored = Type>
struct Scalar {
  using Value = Type;
  static constexpr unsigned kBoundary = sizeof(Stored);

  static size_t size(const Value&) { return sizeof(Stored); }
  static void write(Value value, char* out) { store<order>(static_cast<Stored>(value), out); }
  static Value read(Reader& in) {
    return static_cast<Value>(load<Stored, order>(in.take(sizeof(Stored))));
  }
};

template <endian order>
struct Pair {
  using Value = OctetPair;
  static constexpr unsigned kBoundary = 2;

  static size_t size(const Value&) { return 2; }
  static void write(Value value, char* out) {
    out[order == endian::big ? 0 : 1] = value.first;
    out[order == endian::big ? 1 : 0] = value.second;
  }
  static Value read(Reader& in) {
    const char* bytes = in.take(2);
    return order == endian::big ? Value(bytes[0], bytes[1]) : Value(bytes[1], bytes[0]);
  }
};

std::uint32_t code_of(wchar_t character) {
  return std::char_traits<wchar_t>::to_int_type(character);
}

struct UnicodeChar : Scalar<wchar_t, endian::big, char16_t> {
  static void write(wchar_t value, char* out) {
    if (code_of(value) > 0xFFFF) {
      refuse(L"HLAunicodeChar", std::to_wstring(code_of(value)) + L" does not fit in 16 bits");
    }
    Scalar::write(value, out);
  }
};

struct AsciiString {
  using Value = std::string;
  static constexpr unsigned kBoundary = kCountSize;

  static size_t size(const Value& text) { return kCountSize + text.size(); }
  static void write(const Value& text, char* out) {
    store_count(L"HLAASCIIstring", text.size(), out);
    text.copy(out + kCountSize, text.size());
  }
  static Value read(Reader& in) {
    const size_t count = in.count();
    return {in.take(count), count};
  }
};

// UTF-16: a character above U+FFFF is two elements. A lone surrogate passes as it is.
struct UnicodeString {
  using Value = std::wstring;
  static constexpr unsigned kBoundary = kCountSize;

  static size_t count(const Value& text) {
    return text.size() +
           std::count_if(text.begin(), text.end(), [](wchar_t c) { return code_of(c) > 0xFFFF; });
  }
  static size_t size(const Value& text) { return kCountSize + 2 * count(text); }

  static void write(const Value& text, char* out) {
    store_count(L"HLAunicodeString", count(text), out);
    out += kCountSize;
    const auto put = [&](std::uint32_t unit) {
      store(static_cast<char16_t>(unit), out);
      out += 2;
    };
    for (const wchar_t character : text) {
      const std::uint32_t code = code_of(character);
      if (code > 0x10FFFF) refuse(L"HLAunicodeString", std::to_wstring(code) + L" is no character");
      if (code > 0xFFFF) put(0xD800 + ((code - 0x10000) >> 10));
      put(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    }
  }

  static Value read(Reader& in) {
    const size_t units = in.count();
    const char* bytes = in.take(2 * units);
    Value text;
    text.reserve(units);
    for (size_t i = 0; i < units; ++i) {
      const wchar_t unit = load<char16_t>(bytes + 2 * i);
      if (!text.empty() && (text.back() & ~0x3FF) == 0xD800 && (unit & ~0x3FF) == 0xDC00) {
        text.back() = 0x10000 + ((text.back() & 0x3FF) << 10) + (unit & 0x3FF);
      } else {
        text += unit;
      }
    }
    return text;
  }
};

std::string_view view(const VariableLengthData& data) {
  return {static_cast<const char*>(data.data()), data.size()};
}

// Gives `data` the `size` bytes that `write` makes, with no allocation if they are few.
template <class Write>
void fill(VariableLengthData& data, size_t size, Write write) {
  std::array<char, 32> few;
  if (size <= few.size()) {
    write(few.data());
    return data.setData(few.data(), size);
  }
  auto many = std::make_unique_for_overwrite<char[]>(size);
  write(many.get());
  data.takeDataPointer(many.release(), size);
}

template <class Format>
struct Held {
  Format::Value own{};
  Format::Value* value = &own;

  size_t size() const { return Format::size(*value); }
  void write(char* out) const { Format::write(*value, out); }
  size_t read(Reader in) {
    *value = Format::read(in);
    return in.index;
  }
};

}  // namespace

DataElement::~DataElement() = default;

// A program's subclass of a helper that does not override `clone` has the type of that helper.
bool DataElement::isSameTypeAs(const DataElement& other) const {
  if (typeid(*this) == typeid(other)) return true;
  const std::unique_ptr<DataElement> mine(clone().release());
  const std::unique_ptr<DataElement> theirs(other.clone().release());
  const DataElement* left = mine ? mine.get() : this;
  const DataElement* right = theirs ? theirs.get() : &other;
  return typeid(*left) == typeid(*right);
}

// Up to eight bytes are their own hash, so that no two discriminants share one.
Integer64 DataElement::hash() const {
  const VariableLengthData data = encode();
  const std::uint64_t factor = data.size() <= sizeof(Integer64) ? 0x100 : 0x100000001B3;
  std::uint64_t hash = 0;
  for (const unsigned char byte : view(data)) hash = hash * factor + byte;
  return static_cast<Integer64>(hash);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.

// The members that follow from the `size`, `write` and `read` of the class's implementation.
#define TACTUS_DEFINE_ENCODING(Name, boundary)                                                   \
  Name::~Name() { delete _impl; }                                                                \
  RTI_UNIQUE_PTR<DataElement> Name::clone() const {                                              \
    return RTI_UNIQUE_PTR<DataElement>(new Name(*this));                                         \
  }                                                                                              \
  VariableLengthData Name::encode() const {                                                      \
    VariableLengthData data;                                                                     \
    encode(data);                                                                                \
    return data;                                                                                 \
  }                                                                                              \
  void Name::encode(VariableLengthData& data) const {                                            \
    fill(data, _impl->size(), [this](char* out) { _impl->write(out); });                         \
  }                                                                                              \
  void Name::encodeInto(Buffer& buffer) const { _impl->write(extend(buffer, _impl->size())); }   \
  void Name::decode(const VariableLengthData& data) { _impl->read({L"" #Name, view(data), 0}); } \
  size_t Name::decodeFrom(const Buffer& buffer, size_t index) {                                  \
    return _impl->read({L"" #Name, {buffer.data(), buffer.size()}, index});                      \
  }                                                                                              \
  size_t Name::getEncodedLength() const { return _impl->size(); }                                \
  unsigned int Name::getOctetBoundary() const { return boundary; }

#define TACTUS_DEFINE_HELPER(Name, ...)                                          \
  class Name##Implementation : public Held<__VA_ARGS__> {};                      \
  TACTUS_DEFINE_ENCODING(Name, (__VA_ARGS__::kBoundary))                         \
  Name::Name() : _impl(new Name##Implementation) {}                              \
  Name::Name(const __VA_ARGS__::Value& value) : Name() { _impl->own = value; }   \
  Name::Name(__VA_ARGS__::Value* variable) : Name() {                            \
    if (variable != nullptr) _impl->value = variable;                            \
  }                                                                              \
  Name::Name(const Name& other) : Name(*other._impl->value) {}                   \
  Name& Name::operator=(const Name& other) {                                     \
    if (this != &other) *_impl->value = *other._impl->value;                     \
    return *this;                                                                \
  }                                                                              \
  Name& Name::operator=(__VA_ARGS__::Value value) {                              \
    set(std::move(value));                                                       \
    return *this;                                                                \
  }                                                                              \
  Integer64 Name::hash() const { return DataElement::hash(); }                   \
  void Name::setDataPointer(__VA_ARGS__::Value* variable) {                      \
    if (variable == nullptr) refuse(L"" #Name, L"the pointer is null");          \
    _impl->value = variable;                                                     \
  }                                                                              \
  void Name::set(__VA_ARGS__::Value value) { *_impl->value = std::move(value); } \
  __VA_ARGS__::Value Name::get() const { return *_impl->value; }                 \
  Name::operator __VA_ARGS__::Value() const { return get(); }

// NOLINTEND(bugprone-macro-parentheses)

TACTUS_DEFINE_HELPER(HLAASCIIchar, Scalar<char>)
TACTUS_DEFINE_HELPER(HLAASCIIstring, AsciiString)
TACTUS_DEFINE_HELPER(HLAboolean, Scalar<bool, endian::big, Integer32>)
TACTUS_DEFINE_HELPER(HLAbyte, Scalar<Octet>)
TACTUS_DEFINE_HELPER(HLAfloat32BE, Scalar<float>)
TACTUS_DEFINE_HELPER(HLAfloat32LE, Scalar<float, endian::little>)
TACTUS_DEFINE_HELPER(HLAfloat64BE, Scalar<double>)
TACTUS_DEFINE_HELPER(HLAfloat64LE, Scalar<double, endian::little>)
TACTUS_DEFINE_HELPER(HLAinteger16BE, Scalar<Integer16>)
TACTUS_DEFINE_HELPER(HLAinteger16LE, Scalar<Integer16, endian::little>)
TACTUS_DEFINE_HELPER(HLAinteger32BE, Scalar<Integer32>)
TACTUS_DEFINE_HELPER(HLAinteger32LE, Scalar<Integer32, endian::little>)
TACTUS_DEFINE_HELPER(HLAinteger64BE, Scalar<Integer64>)
TACTUS_DEFINE_HELPER(HLAinteger64LE, Scalar<Integer64, endian::little>)
TACTUS_DEFINE_HELPER(HLAoctet, Scalar<Octet>)
TACTUS_DEFINE_HELPER(HLAoctetPairBE, Pair<endian::big>)
TACTUS_DEFINE_HELPER(HLAoctetPairLE, Pair<endian::little>)
TACTUS_DEFINE_HELPER(HLAunicodeChar, UnicodeChar)
TACTUS_DEFINE_HELPER(HLAunicodeString, UnicodeString)

class HLAopaqueDataImplementation {
 public:
  static constexpr const wchar_t* kType = L"HLAopaqueData";

  const Octet* data() const { return lent_ != nullptr ? *lent_ : own_.data(); }
  size_t length() const { return length_; }
  size_t capacity() const { return lent_ != nullptr ? capacity_ : length_; }

  void borrow(Octet** buffer, size_t capacity, size_t length) {
    if (buffer == nullptr || *buffer == nullptr) refuse(kType, L"the pointer is null");
    if (capacity == 0) refuse(kType, L"the buffer has no room");
    require_room(length, capacity);
    lent_ = buffer;
    capacity_ = capacity;
    length_ = length;
  }

  void set(const Octet* bytes, size_t length) {
    if (bytes == nullptr && length > 0) refuse(kType, L"the pointer is null");
    if (lent_ == nullptr) {
      own_ = Buffer(bytes, bytes + length);
    } else if (length > 0) {
      require_room(length, capacity_);
      std::memmove(*lent_, bytes, length);
    }
    length_ = length;
  }

  size_t size() const { return kCountSize + length_; }
  void write(char* out) const {
    store_count(kType, length_, out);
    std::copy_n(data(), length_, out + kCountSize);
  }
  size_t read(Reader in) {
    const size_t count = in.count();
    set(in.take(count), count);
    return in.index;
  }

 private:
  static void require_room(size_t length, size_t capacity) {
    if (length <= capacity) return;
    refuse(kType, std::to_wstring(length) + L" bytes do not fit in a buffer of " +
                      std::to_wstring(capacity));
  }

  Buffer own_;
  Octet** lent_ = nullptr;
  size_t capacity_ = 0;
  size_t length_ = 0;
};

TACTUS_DEFINE_ENCODING(HLAopaqueData, kCountSize)

HLAopaqueData::HLAopaqueData() : _impl(new HLAopaqueDataImplementation) {}

HLAopaqueData::HLAopaqueData(const Octet* data, size_t dataSize) : HLAopaqueData() {
  _impl->set(data, dataSize);
}

HLAopaqueData::HLAopaqueData(Octet** buffer, size_t bufferSize, size_t dataSize) : HLAopaqueData() {
  _impl->borrow(buffer, bufferSize, dataSize);
}

HLAopaqueData::HLAopaqueData(const HLAopaqueData& other)
    : HLAopaqueData(other._impl->data(), other._impl->length()) {}

void HLAopaqueData::setDataPointer(Octet** buffer, size_t bufferSize, size_t dataSize) {
  _impl->borrow(buffer, bufferSize, dataSize);
}

size_t HLAopaqueData::bufferLength() const { return _impl->capacity(); }
size_t HLAopaqueData::dataLength() const { return _impl->length(); }
void HLAopaqueData::set(const Octet* data, size_t dataSize) { _impl->set(data, dataSize); }
const Octet* HLAopaqueData::get() const { return _impl->data(); }
HLAopaqueData::operator const Octet*() const { return get(); }

}  // namespace rti1516e
