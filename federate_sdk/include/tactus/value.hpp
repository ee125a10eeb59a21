// Values that cross between federates, and their conversion from and to C++ types.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "tactus/error.hpp"

namespace tactus {

// The type of a value, and the form of its bytes.
enum class Type : std::uint8_t {
  null,     // No bytes.
  boolean,  // One byte, 0 or 1.
  integer,  // A std::int64_t.
  number,   // A double.
  text,     // UTF-8.
  bytes,    // Anything, such as a plain struct or a serialized message.
  vector,   // Doubles.
  json,     // An array or object, or a whole number past int64: compact text with sorted keys.
  complex,  // Two doubles: the real and the imaginary part.
};

using Bytes = std::vector<std::byte>;

// Says how a C++ type becomes a value. Specialize it for types of your own, with
//   static Value encode(const T&);    equal objects must give equal bytes
//   static T decode(ValueView);
template <class T, class = void>
struct Codec;

// A value whose bytes belong to something else.
class ValueView {
 public:
  constexpr ValueView() = default;
  constexpr ValueView(Type type, std::string_view data) : type_(type), data_(data) {}

  Type type() const { return type_; }
  std::string_view data() const { return data_; }

  // Throws Error if the value cannot be a T.
  template <class T>
  T as() const {
    return Codec<T>::decode(*this);
  }

 private:
  Type type_ = Type::null;
  std::string_view data_;
};

// A value of any type that owns its bytes.
class Value {
 public:
  Value() = default;
  Value(Type type, std::string data) : type_(type), data_(std::move(data)) {}
  explicit Value(ValueView view) : type_(view.type()), data_(view.data()) {}

  template <class T>
  static Value of(const T& object) {
    return Value(ValueView(Codec<T>::encode(object)));
  }

  Type type() const { return type_; }
  std::string_view data() const { return data_; }
  operator ValueView() const { return {type_, data_}; }

  template <class T>
  T as() const {
    return Codec<T>::decode(*this);
  }

 private:
  Type type_ = Type::null;
  std::string data_;
};

namespace detail {

// The bytes of a small value, on the stack.
template <Type kType, std::size_t kSize>
struct Encoded {
  std::array<char, kSize> data;

  operator ValueView() const { return {kType, {data.data(), kSize}}; }
};

template <Type kType, class T>
Encoded<kType, sizeof(T)> bytes_of(const T& object) {
  Encoded<kType, sizeof(T)> encoded;
  std::memcpy(encoded.data.data(), &object, sizeof(T));
  return encoded;
}

[[noreturn]] void wrong_type(ValueView value, const std::string& wanted);
bool to_boolean(ValueView value);
std::int64_t to_integer(ValueView value, std::int64_t least, std::int64_t most);
double to_number(ValueView value);
std::vector<double> to_vector(ValueView value);
std::complex<double> to_complex(ValueView value);

}  // namespace detail

template <>
struct Codec<Value> {
  static ValueView encode(const Value& value) { return value; }
  static Value decode(ValueView value) { return Value(value); }
};

template <>
struct Codec<bool> {
  static auto encode(bool truth) { return detail::bytes_of<Type::boolean>(truth); }
  static bool decode(ValueView value) { return detail::to_boolean(value); }
};

template <class T>
struct Codec<T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>>> {
  static constexpr std::int64_t kMost =
      std::is_unsigned_v<T> && sizeof(T) == 8
          ? std::numeric_limits<std::int64_t>::max()
          : static_cast<std::int64_t>(std::numeric_limits<T>::max());

  static auto encode(T whole) {
    if (whole > static_cast<T>(kMost)) {
      throw Error(
          ErrorCode::type,
          std::to_string(whole) + " does not fit a signed 64-bit integer. Send it in a struct");
    }
    return detail::bytes_of<Type::integer>(static_cast<std::int64_t>(whole));
  }
  static T decode(ValueView value) {
    return static_cast<T>(detail::to_integer(value, std::numeric_limits<T>::min(), kMost));
  }
};

template <class T>
struct Codec<T, std::enable_if_t<std::is_floating_point_v<T>>> {
  static auto encode(T number) {
    return detail::bytes_of<Type::number>(static_cast<double>(number));
  }
  static T decode(ValueView value) { return static_cast<T>(detail::to_number(value)); }
};

template <>
struct Codec<std::string> {
  static ValueView encode(const std::string& text) { return {Type::text, text}; }
  static std::string decode(ValueView value) {
    if (value.type() != Type::text) detail::wrong_type(value, "text");
    return std::string(value.data());
  }
};

template <>
struct Codec<Bytes> {
  static ValueView encode(const Bytes& bytes) {
    return {Type::bytes, {reinterpret_cast<const char*>(bytes.data()), bytes.size()}};
  }
  static Bytes decode(ValueView value) {
    if (value.type() != Type::bytes && value.type() != Type::text) {
      detail::wrong_type(value, "bytes");
    }
    const auto* first = reinterpret_cast<const std::byte*>(value.data().data());
    return {first, first + value.data().size()};
  }
};

template <>
struct Codec<std::vector<double>> {
  static ValueView encode(const std::vector<double>& numbers) {
    return {Type::vector,
            {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)}};
  }
  static std::vector<double> decode(ValueView value) { return detail::to_vector(value); }
};

template <>
struct Codec<std::complex<double>> {
  static auto encode(std::complex<double> number) {
    return detail::bytes_of<Type::complex>(number);
  }
  static std::complex<double> decode(ValueView value) { return detail::to_complex(value); }
};

// Plain structs and enums travel as their bytes. GCC clears the padding; with a compiler that
// cannot, give a struct no padding, or its digest will vary.
template <class T, class>
struct Codec {
  static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> &&
                    !std::is_same_v<T, std::string_view>,
                "Send a number, std::string, std::vector<double>, tactus::Bytes or a plain "
                "struct, or specialize tactus::Codec");
  static constexpr std::size_t kSize = std::is_empty_v<T> ? 0 : sizeof(T);

  static auto encode([[maybe_unused]] T object) {
    if constexpr (kSize == 0) {
      return ValueView(Type::bytes, {});
    } else {
#if __has_builtin(__builtin_clear_padding)
      __builtin_clear_padding(&object);
#endif
      return detail::bytes_of<Type::bytes>(object);
    }
  }
  static T decode(ValueView value) {
    if (value.type() != Type::bytes || value.data().size() != kSize) {
      detail::wrong_type(value, "a struct of " + std::to_string(kSize) + " bytes");
    }
    T object{};
    if constexpr (kSize != 0) std::memcpy(static_cast<void*>(&object), value.data().data(), kSize);
    return object;
  }
};

}  // namespace tactus
