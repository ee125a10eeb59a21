// Numbered places for saved states. Not for use outside the SDK.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

namespace tactus::detail {

template <class T>
class Shelf {
 public:
  template <class State>
  std::uint32_t put(State&& state) {
    if (free_.empty()) {
      free_.push_back(static_cast<std::uint32_t>(places_.size()));
      places_.emplace_back();
    }
    const std::uint32_t place = free_.back();
    places_[place].emplace(std::forward<State>(state));
    free_.pop_back();
    return place;
  }

  T& operator[](std::uint32_t place) { return *places_[place]; }

  void clear(std::uint32_t place) {
    places_[place].reset();
    free_.push_back(place);
  }

 private:
  std::deque<std::optional<T>> places_;
  std::vector<std::uint32_t> free_;
};

}  // namespace tactus::detail
