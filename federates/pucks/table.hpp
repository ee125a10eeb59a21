// The geometry of pucks on a table that is cut into sectors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

namespace pucks {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

struct Vector {
  double x = 0;
  double y = 0;

  Vector operator+(Vector other) const { return {x + other.x, y + other.y}; }
  Vector operator-(Vector other) const { return {x - other.x, y - other.y}; }
  Vector operator*(double factor) const { return {x * factor, y * factor}; }
  double dot(Vector other) const { return x * other.x + y * other.y; }
};

// A puck's straight line from its last collision.
struct Course {
  std::uint64_t puck = 0;
  double since = 0;
  Vector place;
  Vector velocity;

  Vector at(double time) const { return place + velocity * (time - since); }
};

struct Contact {
  double time = kNever;
  Vector place;
};

struct Table {
  Vector size;
  double radius;
  std::uint64_t columns;
  std::uint64_t rows;

  std::uint64_t sectors() const { return columns * rows; }
  Vector sector_size() const {
    return {size.x / static_cast<double>(columns), size.y / static_cast<double>(rows)};
  }
  Vector corner_of(std::uint64_t sector) const {
    const std::uint64_t row = sector / columns;
    return {static_cast<double>(sector % columns) * sector_size().x,
            static_cast<double>(row) * sector_size().y};
  }

  std::uint64_t sector_at(Vector place) const {
    const auto cell = [](double share, std::uint64_t cells) {
      const auto count = static_cast<double>(cells);
      return static_cast<std::uint64_t>(std::clamp(share * count, 0.0, count - 1));
    };
    return cell(place.y / size.y, rows) * columns + cell(place.x / size.x, columns);
  }

  // The seconds until a point that moves along one axis leaves [low, high].
  static double leaves(double place, double speed, double low, double high) {
    return speed == 0 ? kNever : std::max(((speed > 0 ? high : low) - place) / speed, 0.0);
  }

  struct Hit {
    double time;
    std::uint64_t cushion;  // Left, right, bottom or top.
  };
  Hit next_cushion(const Course& course) const {
    const double across = leaves(course.place.x, course.velocity.x, radius, size.x - radius);
    const double along = leaves(course.place.y, course.velocity.y, radius, size.y - radius);
    if (across <= along) return {course.since + across, course.velocity.x > 0 ? 1U : 0U};
    return {course.since + along, course.velocity.y > 0 ? 3U : 2U};
  }

  double seconds_in_sector(Vector place, Vector velocity) const {
    const Vector low = corner_of(sector_at(place));
    const Vector high = low + sector_size();
    return std::min(leaves(place.x, velocity.x, low.x, high.x),
                    leaves(place.y, velocity.y, low.y, high.y));
  }

  // Whether some of the puck comes into the sector before `end`, with a little to spare.
  bool touches(const Course& course, double end, std::uint64_t sector) const {
    const Vector margin{1.01 * radius, 1.01 * radius};
    const Vector low = corner_of(sector) - margin - course.place;
    const Vector high = low + sector_size() + margin * 2;
    double first = 0;
    double last = end - course.since;
    const auto clip = [&](double speed, double from, double to) {
      if (speed == 0) return from <= 0 && to >= 0;
      first = std::max(first, std::min(from / speed, to / speed));
      last = std::min(last, std::max(from / speed, to / speed));
      return first <= last;
    };
    return clip(course.velocity.x, low.x, high.x) && clip(course.velocity.y, low.y, high.y);
  }

  // It reads the courses alone, so every sector that knows both finds the same.
  Contact contact(const Course& a, const Course& b) const {
    const double from = std::max(a.since, b.since);
    const Vector gap = b.at(from) - a.at(from);
    const Vector closing = b.velocity - a.velocity;
    const double approach = -gap.dot(closing);
    if (approach <= 0) return {};
    const double clearance = gap.dot(gap) - 4 * radius * radius;
    const double root = approach * approach - closing.dot(closing) * clearance;
    if (root < 0) return {};
    const double time = from + std::max(clearance / (approach + std::sqrt(root)), 0.0);
    return {time, (a.at(time) + b.at(time)) * 0.5};
  }
};

}  // namespace pucks
