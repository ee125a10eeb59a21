// A priority queue like TagHeap for entries that mostly come in order.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "protocols/engine/tag_heap.hpp"

namespace tactus::protocols {

// Those that come in order wait in a line, and only the others in a heap.
template <class T>
class TagLine {
 public:
  bool empty() const { return first_ == line_.size(); }
  std::size_t size() const { return line_.size() - first_ + late_.entries().size(); }
  const Tagged<T>& top() const { return is_late_next() ? late_.top() : line_[first_]; }

  void push(const Tagged<T>& entry) {
    if (!empty() && entry.key() < line_.back().key()) return late_.push(entry);
    if (first_ > line_.size() / 2)
      line_.erase(line_.begin(), line_.begin() + std::exchange(first_, 0));
    line_.push_back(entry);
  }

  void pop() {
    if (is_late_next()) return late_.pop();
    ++first_;
  }

  // In no order.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t index = first_; index < line_.size(); ++index) visit(line_[index].object);
    for (const Tagged<T>& entry : late_.entries()) visit(entry.object);
  }

 private:
  // A late entry is below the last of the line, which therefore outlasts it.
  bool is_late_next() const { return !late_.empty() && late_.top().key() < line_[first_].key(); }

  std::vector<Tagged<T>> line_;
  std::size_t first_ = 0;
  TagHeap<T> late_;
};

}  // namespace tactus::protocols
