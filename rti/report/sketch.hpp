// Keeps the shape of a series of any length in a bounded number of points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace tactus::rti {

// Time is cut into slices, which widen as the series grows. Each keeps its least, its greatest and
// its last point, so no peak is lost.
class Sketch {
 public:
  struct Point {
    double time = 0;
    double value = 0;

    bool operator==(const Point&) const = default;
  };

  explicit Sketch(std::size_t most) : most_(most) {}

  // In the order of time.
  void add(Point point) {
    ++count_;
    keep(point);
    if (kept_.size() <= most_) return;
    const std::vector<Point> all = points();
    const double span = all.back().time - all.front().time;
    width_ = std::max({2 * width_, 6 * span / most_, 1e-18});
    kept_.clear();
    open_.reset();
    for (const Point& each : all) keep(each);
  }

  std::vector<Point> points() const {
    std::vector<Point> all = kept_;
    if (open_) close(*open_, all);
    return all;
  }
  std::size_t count() const { return count_; }

 private:
  struct Slice {
    double number;
    Point least;
    Point greatest;
    Point last;
  };

  void keep(Point point) {
    if (width_ == 0 || kept_.empty()) return kept_.push_back(point);
    const double number = std::floor((point.time - kept_.front().time) / width_);
    if (open_ && open_->number != number) close(*std::exchange(open_, {}), kept_);
    if (!open_) open_ = {number, point, point, point};
    if (point.value < open_->least.value) open_->least = point;
    if (point.value > open_->greatest.value) open_->greatest = point;
    open_->last = point;
  }

  static void close(const Slice& slice, std::vector<Point>& points) {
    std::array three{slice.least, slice.greatest, slice.last};
    if (three[1].time < three[0].time) std::swap(three[0], three[1]);
    for (const Point& point : three) {
      if (point != points.back()) points.push_back(point);
    }
  }

  std::size_t most_;
  double width_ = 0;
  std::vector<Point> kept_;
  std::optional<Slice> open_;
  std::size_t count_ = 0;
};

}  // namespace tactus::rti
