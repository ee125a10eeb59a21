// The federate half of the null-message protocol (Nicol, section 6.1).
#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cstdint>

#include "protocols/check.hpp"
#include "protocols/messages/joining.hpp"

namespace tactus::protocols {

// Each link has a clock: the sender's promise to send nothing below it. Events before the least
// clock of the links that come in are safe. When a process stops, it tells each successor its own
// bound, with an event or in a null message.
class LinkClocks {
 public:
  explicit LinkClocks(const Start& start) {
    for (const Rank rank : start.direct_predecessors) in_[rank] = kStartUp;
    if (in_.empty()) safe_ = kNever;
    for (const auto& [link, inbox] : start.direct_successors)
      lookahead_ = std::min(lookahead_, link.lookahead);
  }

  Tag safe() const { return safe_; }

  void hear(Rank from, Tag promise) {
    const auto link = in_.find(from);
    check(link != in_.end(), "a promise comes over a link");
    link->second = std::max(link->second, promise);
    Tag least = kNever;
    for (const auto& [rank, clock] : in_) least = std::min(least, clock);
    raise(least);
  }

  // To a horizon that the RTI has granted.
  void raise(Tag horizon) { safe_ = std::max(safe_, horizon); }

  // Whether `promise` is news to the successor, which is then taken to know it.
  bool tell(Rank to, Tag promise) {
    Tag& told = out_.try_emplace(to, kStartUp).first->second;
    return promise > told && (told = promise, true);
  }

  // One that has more than a lookahead to run would keep its successor on a cycle waiting, and then
  // wait as long itself. So it also tells its bound on the way, once after each wait.
  void plan_halfway(Tag next, Tag horizon) {
    halfway_ = next < horizon || lookahead_ == Ticks{0} ? kNever : add(next, lookahead_);
  }
  bool is_halfway(Tag next) const { return next >= halfway_; }

  // Null messages that lead to no call are a cycle creeping over a gap.
  void count_wave() { ++fruitless_; }
  void note_progress() { fruitless_ = 0; }
  bool creeping() const { return fruitless_ >= kMostFruitless; }

 private:
  static constexpr int kMostFruitless = 8;

  absl::flat_hash_map<Rank, Tag> in_;
  absl::flat_hash_map<Rank, Tag> out_;
  Ticks lookahead_ = kEndOfTime;  // The least of the links that go out.
  Tag safe_ = kStartUp;
  Tag halfway_ = kNever;
  int fruitless_ = 0;
};

}  // namespace tactus::protocols
