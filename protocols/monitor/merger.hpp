// Puts what processes report, each in the order of time, into one such order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// An Item has a `time`. Those of one instant keep the order in which they were added.
template <class Item>
class Merger {
 public:
  void add(std::vector<Item> items) {
    if (items.empty()) return;
    const Ticks time = items.front().time;
    runs_.push_back({time, arrivals_++, 0, std::move(items)});
    std::push_heap(runs_.begin(), runs_.end(), std::greater{});
  }

  Ticks next() const { return runs_.empty() ? kEndOfTime : runs_.front().time; }

  // Hands over the items of `time`, which is not later than `next`.
  template <class Take>
  void take(Ticks time, const Take& take) {
    while (next() == time) {
      std::pop_heap(runs_.begin(), runs_.end(), std::greater{});
      Run& run = runs_.back();
      for (; run.next < run.items.size() && run.items[run.next].time == time; ++run.next) {
        take(run.items[run.next]);
      }
      if (run.next == run.items.size()) {
        runs_.pop_back();
        continue;
      }
      run.time = run.items[run.next].time;
      std::push_heap(runs_.begin(), runs_.end(), std::greater{});
    }
  }

  // The next few of each report, in no order.
  std::vector<const Item*> peek(std::size_t each) const {
    std::vector<const Item*> items;
    for (const Run& run : runs_) {
      const std::size_t end = std::min(run.items.size(), run.next + each);
      for (std::size_t index = run.next; index < end; ++index) items.push_back(&run.items[index]);
    }
    return items;
  }

 private:
  struct Run {
    Ticks time;
    std::uint64_t arrival;
    std::size_t next;
    std::vector<Item> items;

    bool operator>(const Run& other) const {
      return time != other.time ? time > other.time : arrival > other.arrival;
    }
  };

  std::vector<Run> runs_;  // A heap.
  std::uint64_t arrivals_ = 0;
};

}  // namespace tactus::protocols
