// Puts numbers, texts and lists into the bytes of a checkpoint, and takes them out in that order.
// Runs store these bytes, so their form must not change.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "fault.hpp"

namespace tactus::fmu {

template <class... Fields>
void put(std::string& bytes, const Fields&... fields);
// Throws Fault if the bytes run out.
template <class... Fields>
void take(std::string_view& bytes, Fields&... fields);

template <class T>
void put_one(std::string& bytes, const T& field) {
  if constexpr (std::is_arithmetic_v<T>) {
    bytes.append(reinterpret_cast<const char*>(&field), sizeof field);
  } else {
    put(bytes, std::uint64_t{field.size()});
    for (const auto& element : field) put(bytes, element);
  }
}

template <class T>
void put_one(std::string& bytes, const std::optional<T>& field) {
  put(bytes, field.has_value(), field.value_or(T{}));
}

template <class T>
void take_one(std::string_view& bytes, T& field) {
  if constexpr (std::is_arithmetic_v<T>) {
    if (bytes.size() < sizeof field) throw Fault("its saved state is too short");
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&field), sizeof field));
  } else {
    std::uint64_t left = 0;
    field.clear();
    for (take(bytes, left); left > 0; --left)
      take(bytes, *field.insert(field.end(), typename T::value_type{}));
  }
}

template <class T>
void take_one(std::string_view& bytes, std::optional<T>& field) {
  bool has_value = false;
  take(bytes, has_value, field.emplace());
  if (!has_value) field.reset();
}

template <class... Fields>
void put(std::string& bytes, const Fields&... fields) {
  (put_one(bytes, fields), ...);
}

template <class... Fields>
void take(std::string_view& bytes, Fields&... fields) {
  (take_one(bytes, fields), ...);
}

}  // namespace tactus::fmu
