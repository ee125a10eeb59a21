// A priority queue of pointers, ordered by tag and then by actor.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// The key lies beside the pointer, so that ordering follows no pointer.
template <class T>
struct Tagged {
  std::uint64_t time;
  std::uint64_t microstep_and_actor;
  T* object;

  static Tagged of(Tag tag, std::uint32_t actor, T* object) {
    return {static_cast<std::uint64_t>(count(tag.time)),
            static_cast<std::uint64_t>(tag.microstep) << 32 | actor, object};
  }

  Tag tag() const {
    return {Ticks{static_cast<std::int64_t>(time)},
            static_cast<std::int32_t>(microstep_and_actor >> 32)};
  }
  std::uint32_t actor() const { return static_cast<std::uint32_t>(microstep_and_actor); }

  // As one number, which compares without a branch.
  unsigned __int128 key() const {
    return static_cast<unsigned __int128>(time) << 64 | microstep_and_actor;
  }
};

template <class T>
class TagHeap {
 public:
  bool empty() const { return entries_.empty(); }
  const Tagged<T>& top() const { return entries_.front(); }
  const std::vector<Tagged<T>>& entries() const { return entries_; }

  [[gnu::always_inline]] void push(const Tagged<T>& entry) {
    entries_.emplace_back();
    rise(entries_.size() - 1, entry);
  }

  // The last entry most often belongs near the bottom, so the hole sinks and the entry rises.
  void pop() {
    const Tagged<T> last = entries_.back();
    entries_.pop_back();
    const std::size_t size = entries_.size();
    if (size == 0) return;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      const std::size_t sibling = std::min(child + 1, size - 1);
      child += entries_[sibling].key() < entries_[child].key();
      entries_[hole] = entries_[child];
      hole = child;
    }
    rise(hole, last);
  }

 private:
  void rise(std::size_t hole, const Tagged<T>& entry) {
    for (; hole > 0 && entry.key() < entries_[(hole - 1) / 2].key(); hole = (hole - 1) / 2) {
      entries_[hole] = entries_[(hole - 1) / 2];
    }
    entries_[hole] = entry;
  }

  std::vector<Tagged<T>> entries_;
};

}  // namespace tactus::protocols
