// The first thing that a process does otherwise than its journal has it.
#pragma once

#include <exception>
#include <optional>
#include <string>
#include <tuple>
#include <variant>

#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// One copy of a send.
struct Letter {
  Rank peer = 0;
  Tag call;
  Item item;
  std::string payload;
};

// What tells it from every other.
using LetterName = std::tuple<Id, Sequence, Rank, Id, std::uint32_t>;
inline LetterName name_of(const Item& item, Rank peer) {
  return {item.sender, item.sequence, peer, item.receiver, item.input};
}

struct Difference : std::exception {
  // At most one of the two is missing.
  template <class T>
  struct Pair {
    std::optional<T> before;
    std::optional<T> now;
  };
  struct Declaration {};
  struct Resignation {
    bool before = false;  // If not, it resigns now.
  };
  using Subject = std::variant<Pair<Letter>, Pair<Change>, Fault, Declaration, Resignation>;

  Difference(Rank rank, Tag call, Subject subject)
      : rank(rank), call(call), subject(std::move(subject)) {}
  const char* what() const noexcept override { return "a federate does not repeat itself"; }

  Rank rank;
  Tag call;  // Of a change, only the time is known.
  Subject subject;
};

}  // namespace tactus::protocols
