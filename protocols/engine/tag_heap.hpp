// A priority queue of pointers, ordered by tag and then by actor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// A 4-ary heap whose keys lie in the array, so that sifting follows no pointer and takes few
// branches.
template <class T>
class TagHeap {
 public:
  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  T* top() const { return entries_.front().object; }

  void push(Tag tag, std::uint32_t actor, T* object) {
    const auto microstep = static_cast<std::uint64_t>(tag.microstep);
    push({static_cast<std::uint64_t>(count(tag.time)), microstep << 32 | actor, object});
  }

  void pop() {
    const Entry last = entries_.back();
    entries_.pop_back();
    const std::size_t size = entries_.size();
    if (size == 0) return;
    // The last entry most often belongs near the bottom, so sink the hole and let the entry rise.
    Entry* const at = entries_.data();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 4 * hole + 1) {
      if (child + 3 < size) {
        const std::size_t left = child + (at[child + 1] < at[child]);
        const std::size_t right = child + 2 + (at[child + 3] < at[child + 2]);
        child = left + (right - left) * (at[right] < at[left]);
      } else {
        for (std::size_t other = child + 1; other < size; ++other) {
          if (at[other] < at[child]) child = other;
        }
      }
      at[hole] = at[child];
      hole = child;
    }
    rise(hole, last);
    __builtin_prefetch(top());
  }

  // Keeps the objects for which `keep` is true.
  template <class Predicate>
  void filter(Predicate keep) {
    std::vector<Entry> entries;
    entries.swap(entries_);
    for (const Entry& entry : entries) {
      if (keep(entry.object)) push(entry);
    }
  }

 private:
  struct Entry {
    std::uint64_t time;
    std::uint64_t microstep_and_actor;
    T* object;

    unsigned __int128 key() const {
      return static_cast<unsigned __int128>(time) << 64 | microstep_and_actor;
    }
    bool operator<(const Entry& other) const { return key() < other.key(); }
  };

  void push(const Entry& entry) {
    entries_.push_back(entry);
    rise(entries_.size() - 1, entry);
  }

  void rise(std::size_t hole, const Entry& entry) {
    while (hole > 0 && entry < entries_[(hole - 1) / 4]) {
      entries_[hole] = entries_[(hole - 1) / 4];
      hole = (hole - 1) / 4;
    }
    entries_[hole] = entry;
  }

  std::vector<Entry> entries_;
};

}  // namespace tactus::protocols
