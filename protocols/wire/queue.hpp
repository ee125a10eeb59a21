// A queue that reuses its room. A std::deque would allocate for each element as large as a message.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace tactus::wire {

template <class T>
class Queue {
 public:
  bool empty() const { return first_ == all_.size(); }
  std::span<const T> elements() const { return std::span(all_).subspan(first_); }

  template <class... Parts>
  void push(Parts&&... parts) {
    if (first_ > all_.size() / 2) all_.erase(all_.begin(), all_.begin() + std::exchange(first_, 0));
    all_.emplace_back(std::forward<Parts>(parts)...);
  }

  // To be moved from, before the next `push`.
  T&& pop() { return std::move(all_[first_++]); }

 private:
  std::vector<T> all_;
  std::size_t first_ = 0;
};

}  // namespace tactus::wire
