// A priority queue like TagHeap for many entries, of which it sorts only the next few.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "protocols/engine/pool.hpp"
#include "protocols/engine/tag_heap.hpp"

namespace tactus::protocols {

// A hierarchical timing wheel. Entries up to the cursor are in a heap. A later one waits unsorted
// in the bucket of the highest digit in which its time differs from the cursor, and moves to a
// lower digit as the cursor comes near. Memory is thus read in runs, where a large heap would miss
// the cache at every level, and an object can be fetched well before it is needed.
template <class T>
class TagWheel {
 public:
  std::size_t size() const { return size_; }

  // Null if it is empty.
  const Tagged<T>* top() {
    if (near_.empty()) {
      if (size_ == 0) return nullptr;
      turn();
    }
    return &near_.top();
  }

  // Only after `top`.
  void pop() {
    near_.pop();
    --size_;
  }

  void push(const Tagged<T>& entry) {
    ++size_;
    place(entry);
  }

  // In no order.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const Tagged<T>& entry : near_.entries()) visit(entry.object);
    for (int level = 0; level < kLevels; ++level) {
      for (std::uint64_t digits = occupied_[level]; digits != 0; digits &= digits - 1) {
        for (Chunk* chunk = buckets_[level][std::countr_zero(digits)]; chunk != nullptr;
             chunk = chunk->next) {
          for (std::size_t index = 0; index < chunk->size; ++index)
            visit(chunk->entries[index].object);
        }
      }
    }
  }

  // Keeps the objects for which `keep` is true.
  template <class Predicate>
  void filter(Predicate keep) {
    std::vector<Tagged<T>> kept;
    const std::uint64_t cursor = cursor_;
    for (const Tagged<T>* entry = top(); entry != nullptr; pop(), entry = top()) {
      if (keep(entry->object)) kept.push_back(*entry);
    }
    cursor_ = cursor;
    for (const Tagged<T>& entry : kept) push(entry);
  }

 private:
  static constexpr int kDigitBits = 6;
  static constexpr int kLevels = 11;
  static constexpr std::size_t kFew = 16;
  static constexpr std::uint32_t kChunksInCache = 64;

  struct Chunk {
    Chunk* next;
    std::uint32_t size;
    std::uint32_t behind;  // The chunks that follow it.
    std::array<Tagged<T>, kFew> entries;
  };

  [[gnu::always_inline]] void place(const Tagged<T>& entry) {
    if (entry.time <= cursor_) return near_.push(entry);
    const int level = (std::bit_width(entry.time ^ cursor_) - 1) / kDigitBits;
    const std::size_t digit = entry.time >> (level * kDigitBits) & 63;
    Chunk*& bucket = buckets_[level][digit];
    if (bucket == nullptr || bucket->size == kFew) {
      Chunk* chunk = chunks_.take();
      chunk->size = 0;
      chunk->behind = bucket == nullptr ? 0 : bucket->behind + 1;
      chunk->next = std::exchange(bucket, chunk);
      occupied_[level] |= std::uint64_t{1} << digit;
    }
    bucket->entries[bucket->size++] = entry;
  }

  // Moves the cursor on until the heap has an entry.
  [[gnu::noinline]] void turn() {
    while (near_.empty()) {
      int level = 0;
      while (occupied_[level] == 0) ++level;
      const std::uint64_t digit = std::countr_zero(occupied_[level]);
      occupied_[level] &= occupied_[level] - 1;
      Chunk* chunk = std::exchange(buckets_[level][digit], nullptr);

      // A small bucket goes into the heap whole; a large one is spread over the lower digits.
      const int shift = level * kDigitBits;
      cursor_ = ((cursor_ >> shift & ~std::uint64_t{63}) | digit) << shift;
      if (chunk->next == nullptr) cursor_ |= (std::uint64_t{1} << shift) - 1;
      const bool soon = chunk->behind < kChunksInCache;
      while (chunk != nullptr) {
        for (std::size_t index = 0; index < chunk->size; ++index) {
          if (soon) prefetch(chunk->entries[index].object);
          place(chunk->entries[index]);
        }
        chunks_.give_back(std::exchange(chunk, chunk->next));
      }
    }
  }

  static void prefetch(const T* object) {
    __builtin_prefetch(object);
    __builtin_prefetch(reinterpret_cast<const char*>(object + 1) - 1);
  }

  TagHeap<T> near_;
  std::uint64_t cursor_ = 0;
  std::size_t size_ = 0;
  std::array<std::uint64_t, kLevels> occupied_{};
  std::array<std::array<Chunk*, 64>, kLevels> buckets_{};
  Pool<Chunk> chunks_;
};

}  // namespace tactus::protocols
