// An entity's members as the bytes of a checkpoint. Not for use outside the SDK.
//
// Stored runs hold these bytes and descriptions, so neither may change.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "tactus/error.hpp"

namespace tactus::detail {

template <class T, class = void>
inline constexpr bool kIsSequence = false;
template <class T>
inline constexpr bool
    kIsSequence<T, std::void_t<typename T::value_type, decltype(std::declval<T&>().resize(0))>> =
        true;

template <class T>
std::string layout_of() {
  if constexpr (kIsSequence<T>) {
    return "list of " + layout_of<typename T::value_type>();
  } else {
    static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> &&
                      (std::is_array_v<T> || std::is_copy_assignable_v<T>),
                  "checkpoint() copies bytes, so it takes no pointer, reference or constant, and "
                  "no map or class. Name the members that change, or give it save and restore");
    const std::string bits = std::to_string(8 * sizeof(T));
    if (std::is_floating_point_v<T>) return "float" + bits;
    if (std::is_integral_v<T>) return (std::is_signed_v<T> ? "int" : "uint") + bits;
    return std::to_string(sizeof(T)) + " bytes aligned to " + std::to_string(alignof(T));
  }
}

template <class T>
void pack(std::string& bytes, const T& part) {
  if constexpr (kIsSequence<T>) {
    pack<std::uint64_t>(bytes, part.size());
    for (const auto& element : part) pack(bytes, element);
  } else {
    bytes.append(reinterpret_cast<const char*>(&part), sizeof part);
  }
}

template <class T>
void unpack(std::string_view& bytes, T& part) {
  const auto require = [&](std::uint64_t size) {
    if (size > bytes.size()) throw Error(ErrorCode::type, "the saved state is too short");
  };
  if constexpr (kIsSequence<T>) {
    std::uint64_t size = 0;
    unpack(bytes, size);
    require(size);
    part.resize(size);
    for (auto& element : part) unpack(bytes, element);
  } else {
    require(sizeof part);
    std::memcpy(static_cast<void*>(&part), bytes.data(), sizeof part);
    bytes.remove_prefix(sizeof part);
  }
}

}  // namespace tactus::detail
