// Objects that are reused and never move, so that the event loop does not allocate.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace tactus::protocols {

template <class T>
class Pool {
 public:
  // The object is as its last user left it, with the capacity of its containers.
  T* take() {
    if (free_.empty()) grow();
    T* object = free_.back();
    free_.pop_back();
    return object;
  }

  // The object stays readable until it is taken again.
  void give_back(T* object) { free_.push_back(object); }

 private:
  static constexpr std::size_t kBlock = 256;

  [[gnu::noinline]] void grow() {
    T* block = blocks_.emplace_back(std::make_unique<T[]>(kBlock)).get();
    for (std::size_t index = kBlock; index > 0; --index) free_.push_back(block + index - 1);
  }

  std::vector<std::unique_ptr<T[]>> blocks_;
  std::vector<T*> free_;
};

}  // namespace tactus::protocols
