// The one form of every HLA call, answer and callback. protocols/hla/verbs.hpp says what the fields
// mean for each verb.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols::hla {

// Of a class, an attribute, an object, a federate and so on. None is 0.
using Handle = std::uint64_t;

enum class Verb : std::uint16_t;

// Pairs of a handle and bytes in one buffer: for each, two little-endian uint32, which are the
// handle and the size, and then the bytes.
class Values {
 public:
  struct Entry {
    Handle handle = 0;
    std::string_view bytes;
  };

  struct Iterator {
    const char* at;

    Entry operator*() const { return {word(at), {at + kHeader, word(at + 4)}}; }
    void operator++() { at += kHeader + word(at + 4); }
    bool operator==(const Iterator&) const = default;
  };

  static constexpr std::size_t kHeader = 8;

  void add(Handle handle, std::string_view bytes) {
    const std::uint32_t header[] = {static_cast<std::uint32_t>(handle),
                                    static_cast<std::uint32_t>(bytes.size())};
    packed.reserve(packed.size() + kHeader + bytes.size());
    packed.append(reinterpret_cast<const char*>(header), kHeader).append(bytes);
  }

  template <class Keeps>
  Values those(const Keeps& keeps) const {
    Values kept;
    for (const auto [handle, bytes] : *this) {
      if (keeps(handle)) kept.add(handle, bytes);
    }
    return kept;
  }

  bool empty() const { return packed.empty(); }
  Iterator begin() const { return {packed.data()}; }
  Iterator end() const { return {packed.data() + packed.size()}; }

  // What comes from outside may be read only if this holds.
  bool is_whole() const {
    std::size_t at = 0;
    while (at + kHeader <= packed.size()) at += kHeader + word(packed.data() + at + 4);
    return at == packed.size();
  }

  auto fields() { return std::tie(packed); }

  std::string packed;

 private:
  static std::uint32_t word(const char* at) {
    std::uint32_t value = 0;
    std::memcpy(&value, at, sizeof value);
    return value;
  }
};

inline constexpr Ticks kNoTime = kBeforeTime;

struct Act {
  Verb verb{};
  std::uint16_t flags = 0;
  Handle subject = 0;
  Handle other = 0;
  Handle federate = 0;
  std::uint64_t number = 0;
  Ticks time = kNoTime;
  std::string text{};
  std::string tag{};  // The user's.
  std::vector<Handle> handles{};
  Values values{};
  // Not on the wire: the class that a message was sent as, or that its object was registered as.
  Handle origin = 0;

  bool has(std::uint16_t flag) const { return (flags & flag) != 0; }
  auto fields() {
    return std::tie(verb, flags, subject, other, federate, number, time, text, tag, handles, values,
                    origin);
  }
};

struct Acts {
  std::vector<Act> all;
};

}  // namespace tactus::protocols::hla
