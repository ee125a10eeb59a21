// The socket between the keeper and one copy of the program, and the notes that cross it. Both ends
// are the same program, so values go as their bytes.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "formats/descriptor.hpp"
#include "tactus/value.hpp"

namespace tactus::detail {

// From the keeper, each in a note of its own.
enum class Order : std::uint8_t { call, snapshot, perform, end };

// From the program. A note holds the deeds of one call, and ends with one of the last three.
enum class Deed : std::uint8_t {
  publish,
  set,
  on_commit,
  set_lookahead,
  promise,
  appoint,
  advance,
  resign,
  fail
};

class Note {
 public:
  template <class... Parts>
  Note& put(const Parts&... parts) {
    (put_one(parts), ...);
    return *this;
  }

  // Views last until the note is changed.
  template <class T>
  T take() {
    if constexpr (std::is_same_v<T, std::string_view>) {
      const auto size = take<std::size_t>();
      return std::string_view(bytes_).substr(std::exchange(read_, read_ + size), size);
    } else if constexpr (std::is_same_v<T, ValueView>) {
      const auto type = take<Type>();
      return {type, take<std::string_view>()};
    } else {
      std::array<char, sizeof(T)> bytes;
      read_ += bytes_.copy(bytes.data(), sizeof(T), read_);
      return std::bit_cast<T>(bytes);
    }
  }

 private:
  friend class Line;

  template <class T>
  void put_one(const T& part) {
    if constexpr (std::is_convertible_v<T, std::string_view>) {
      put_one(std::string_view(part).size());
      bytes_.append(part);
    } else if constexpr (std::is_same_v<T, ValueView>) {
      put(part.type(), part.data());
    } else {
      static_assert(std::is_trivially_copyable_v<T>);
      bytes_.append(reinterpret_cast<const char*>(&part), sizeof part);
    }
  }

  std::string bytes_;
  std::size_t read_ = 0;
};

class Line {
 public:
  // Both ends. Throws Error.
  static std::pair<Line, Line> open();

  Line() = default;

  bool is_open() const { return static_cast<bool>(descriptor_); }
  int descriptor() const { return descriptor_.get(); }

  // The end of another line may go along. If the other process has gone, the note is dropped.
  void send(const Note& note, const Line* enclosed = nullptr) const;
  // None if the other process has gone.
  std::optional<Note> receive(Line* enclosed = nullptr) const;

 private:
  explicit Line(int descriptor) : descriptor_(descriptor) {}

  formats::Descriptor descriptor_;
};

}  // namespace tactus::detail
