// Colliding pucks, as in Sanjeevan, "The Cost of Terminating Parallel Discrete-Event Simulations".
// A puck tells its course to the sectors on its way and to the cushion at its end. The sector that
// holds the point of contact carries a collision out.
#include <algorithm>
#include <cstdint>
#include <iostream>
#include <vector>

#include "table.hpp"
#include "tactus/tactus.hpp"

namespace pucks {
namespace {

using tactus::Context;

constexpr std::uint64_t kCushions = 4;
constexpr std::uint64_t kMostPucks = 128;
constexpr double kFarthest = 1e8;  // Seconds. Nothing is scheduled further ahead.

struct Leaving {
  std::uint64_t puck;
};
struct Due {};
struct Deflection {
  Vector velocity;
};

// Sectors and cushions take turns at the ticks, and what one of them does settles within its tick.
// So no two ever turn the same puck at once, and momentum and energy are conserved. The price is
// that a collision comes up to one round of ticks late.
class Referee {
 public:
  Referee(const Table& table, std::uint64_t turn) : table_(table), turn_(turn) {}
  Referee(const Referee&) = default;
  virtual ~Referee() = default;

  void on(const Course& course, Context& context) {
    note(course);
    predict(context);
  }
  void on(const Leaving& leaving, Context& context) {
    forget(leaving.puck);
    predict(context);
  }

  std::int64_t collisions = 0;

 protected:
  virtual void predict(Context& context) = 0;

  void note(const Course& course) {
    forget(course.puck);
    const auto later = [&](const Course& other) { return other.puck > course.puck; };
    courses_.insert(std::find_if(courses_.begin(), courses_.end(), later), course);
  }

  void forget(std::uint64_t puck) {
    const auto is_it = [&](const Course& course) { return course.puck == puck; };
    courses_.erase(std::remove_if(courses_.begin(), courses_.end(), is_it), courses_.end());
  }

  void wake_at(double time, Context& context) {
    if (time == due_) return;
    context.cancel(timer_);
    due_ = time;
    if (time > context.now() + kFarthest) return;
    const auto round = static_cast<std::int64_t>(table_.sectors() + kCushions);
    const std::int64_t now = context.tag().ticks;
    const std::int64_t first = std::max(context.to_ticks(time), now) + 1;
    const std::int64_t tick =
        first + (static_cast<std::int64_t>(turn_) - first % round + round) % round;
    timer_ = context.schedule(Due{}, tactus::Time::from_ticks(tick - now));
  }

  const Table& table_;
  std::uint64_t turn_;
  std::vector<Course> courses_;  // By puck.
  double due_ = kNever;

 private:
  tactus::Timer timer_;
};

struct Puck;

class Sector : public Referee {
 public:
  using Referee::on;
  using Referee::Referee;

  // Equal masses swap the parts of their velocities along the line of their centres.
  void on(const Due&, Context& context) {
    const Course& a = courses_[first_];
    const Course& b = courses_[second_];
    const Vector line = b.at(context.now()) - a.at(context.now());
    const double approach = std::max((a.velocity - b.velocity).dot(line), 0.0);
    const Vector push = line * (approach / line.dot(line));
    context.send<Puck>(a.puck, Deflection{a.velocity - push});
    context.send<Puck>(b.puck, Deflection{b.velocity + push});
    ++collisions;
    due_ = kNever;
  }

 private:
  void predict(Context& context) override {
    double earliest = kNever;
    for (std::size_t a = 0; a < courses_.size(); ++a) {
      for (std::size_t b = a + 1; b < courses_.size(); ++b) {
        const Contact contact = table_.contact(courses_[a], courses_[b]);
        if (contact.time >= earliest || table_.sector_at(contact.place) != turn_) continue;
        earliest = contact.time;
        first_ = a;
        second_ = b;
      }
    }
    wake_at(earliest, context);
  }

  std::size_t first_ = 0;
  std::size_t second_ = 0;
};

class Cushion : public Referee {
 public:
  using Referee::on;
  using Referee::Referee;

  void on(const Due&, Context& context) {
    Vector velocity = courses_[first_].velocity;
    (context.number() < 2 ? velocity.x : velocity.y) *= -1;
    context.send<Puck>(courses_[first_].puck, Deflection{velocity});
    ++collisions;
    due_ = kNever;
  }

 private:
  void predict(Context& context) override {
    double earliest = kNever;
    for (std::size_t index = 0; index < courses_.size(); ++index) {
      const double time = table_.next_cushion(courses_[index]).time;
      if (time >= earliest) continue;
      earliest = time;
      first_ = index;
    }
    wake_at(earliest, context);
  }

  std::size_t first_ = 0;
};

struct Puck {
  const Table& table;
  double top_speed;
  Course course;
  std::uint64_t sector = 0;
  std::uint64_t told = 0;  // One bit for each sector that has its course.
  std::optional<std::uint64_t> cushion{};
  tactus::Timer crossing{};

  double energy() const { return course.velocity.dot(course.velocity) / 2; }

  void start(Context& context) {
    const auto speed = [&] { return top_speed * (2 * context.random().uniform() - 1); };
    course.since = context.now();
    on(Deflection{{speed(), speed()}}, context);
  }

  void on(const Deflection& deflection, Context& context) {
    course = {course.puck, context.now(), course.at(context.now()), deflection.velocity};
    const Table::Hit hit = table.next_cushion(course);
    const std::uint64_t before = std::exchange(told, 0);
    for (std::uint64_t each = 0; each < table.sectors(); ++each) {
      if (table.touches(course, hit.time, each)) {
        told |= std::uint64_t{1} << each;
        context.send<Sector>(each, course);
      } else if ((before >> each & 1) != 0) {
        context.send<Sector>(each, Leaving{course.puck});
      }
    }
    if (cushion && cushion != hit.cushion) context.send<Cushion>(*cushion, Leaving{course.puck});
    cushion = hit.cushion;
    context.send<Cushion>(hit.cushion, course);
    context.cancel(crossing);
    on(Due{}, context);
  }

  // It has come to the edge of its sector.
  void on(const Due&, Context& context) {
    const Vector place = course.at(context.now());
    sector = table.sector_at(place);
    const double stay = table.seconds_in_sector(place, course.velocity);
    if (context.now() + stay >= table.next_cushion(course).time || stay > kFarthest) return;
    crossing = context.schedule(Due{}, tactus::Time::from_ticks(context.to_ticks(stay) + 1));
  }
};

void run() {
  auto model = tactus::Model::join();
  const auto count = model.param<std::uint32_t>("pucks", 16);
  const Table table{{200, 100},
                    model.param("radius", 2.0),
                    model.param<std::uint8_t>("columns", 4),
                    model.param<std::uint8_t>("rows", 2)};
  const double speed = model.param("speed", 10.0);
  if (count < 2 || count > kMostPucks) model.reject_param("pucks", "must be from 2 to 128");
  if (!(table.radius > 0 && table.radius <= 6))
    model.reject_param("radius", "must be above 0 and at most 6");
  if (!(speed > 0 && speed <= 1000))
    model.reject_param("speed", "must be above 0 and at most 1000");
  if (table.sectors() == 0 || table.sectors() > 64)
    model.reject_param("columns", "times rows must be from 1 to 64");

  // They start spread over a grid of 16 by 8.
  const auto make_puck = [&](std::uint64_t number) {
    const std::uint64_t cell = number * 37 % kMostPucks;
    const std::uint64_t row = cell / 16;
    const Vector place{(static_cast<double>(cell % 16) + 0.5) * 12.5,
                       (static_cast<double>(row) + 0.5) * 12.5};
    return Puck{table, speed, {number, 0, place, {}}};
  };
  model.entities<Puck>("puck", count, make_puck)
      .on<Deflection>("deflection")
      .on<Due>("due")
      .attribute("sector", &Puck::sector)
      .attribute("energy", &Puck::energy)
      .attribute("x", [](const Puck& puck) { return puck.course.place.x; })
      .attribute("y", [](const Puck& puck) { return puck.course.place.y; })
      .attribute("vx", [](const Puck& puck) { return puck.course.velocity.x; })
      .attribute("vy", [](const Puck& puck) { return puck.course.velocity.y; });
  model
      .entities<Sector>("sector", table.sectors(),
                        [&](std::uint64_t number) { return Sector(table, number); })
      .on<Course>("course")
      .on<Leaving>("leaving")
      .on<Due>("due")
      .attribute("collisions", &Sector::collisions);
  model
      .entities<Cushion>(
          "cushion", kCushions,
          [&](std::uint64_t number) { return Cushion(table, table.sectors() + number); })
      .on<Course>("course")
      .on<Leaving>("leaving")
      .on<Due>("due")
      .attribute("collisions", &Cushion::collisions);
  model.run();
}

}  // namespace
}  // namespace pucks

int main() {
  try {
    pucks::run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
