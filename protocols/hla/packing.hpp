// Turns the state of a federation into the bytes of a save, and back. A number takes eight bytes,
// little-endian. A string or a collection is its size and then its elements, an optional is a
// collection of up to one, and a struct is what its `fields()` lists. So a change to any `fields()`
// makes a new version of the format.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {

class Packer {
 public:
  template <class T>
  void operator()(const T& value) {
    if constexpr (std::is_same_v<T, double>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (std::is_scalar_v<T>) {
      const auto word = static_cast<std::uint64_t>(value);
      bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
    } else if constexpr (std::is_same_v<T, std::string>) {
      (*this)(value.size());
      bytes += value;
    } else if constexpr (requires(T changeable) { changeable.fields(); }) {
      std::apply([this](auto&... each) { ((*this)(each), ...); }, const_cast<T&>(value).fields());
    } else if constexpr (requires { value.second; }) {
      (*this)(value.first);
      (*this)(value.second);
    } else if constexpr (requires { value.has_value(); }) {
      (*this)(value.has_value());
      if (value) (*this)(*value);
    } else {
      (*this)(value.size());
      for (const auto& each : value) (*this)(each);
    }
  }

  std::string bytes;
};

// Throws Violation if the bytes run out.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : bytes_(bytes) {}

  template <class T>
  void operator()(T& value) {
    if constexpr (std::is_same_v<T, double>) {
      value = std::bit_cast<double>(word());
    } else if constexpr (std::is_scalar_v<T>) {
      value = static_cast<T>(word());
    } else if constexpr (std::is_same_v<T, std::string>) {
      value = take(word());
    } else if constexpr (requires { value.fields(); }) {
      std::apply([this](auto&... each) { ((*this)(each), ...); }, value.fields());
    } else if constexpr (requires { value.second; }) {
      (*this)(value.first);
      (*this)(value.second);
    } else if constexpr (requires { value.has_value(); }) {
      value.reset();
      if (word() != 0) value = read<typename T::value_type>();
    } else if constexpr (requires { typename T::mapped_type; }) {
      value.clear();
      for (std::uint64_t left = word(); left > 0; --left)
        (*this)(value[read<typename T::key_type>()]);
    } else {
      value.clear();
      for (std::uint64_t left = word(); left > 0; --left)
        value.insert(value.end(), read<typename T::value_type>());
    }
  }

  template <class T>
  T read() {
    T value{};
    (*this)(value);
    return value;
  }

 private:
  std::string_view take(std::size_t size) {
    if (size > bytes_.size()) throw Violation("RTIinternalError", "the save is cut short");
    return std::exchange(bytes_, bytes_.substr(size)).substr(0, size);
  }

  std::uint64_t word() {
    std::uint64_t value = 0;
    take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }

  std::string_view bytes_;
};

}  // namespace tactus::protocols::hla
