// Mobile telephones that wander over a square and call each other, after the examples of Abrams and
// Richardson, "Implementing a Global Termination Condition and Collecting Output Measures in
// Parallel Simulation". A call connects if the two circles of communication meet.
#include <cmath>
#include <cstdint>
#include <iostream>

#include "tactus/tactus.hpp"

namespace {

struct Town {
  std::uint64_t phones;
  double side;
  double radius;
  double stride;  // The longest move along each axis.
  double between_moves;
  double between_calls;
};

struct Move {};
struct Dial {};
struct Ring {
  double x;
  double y;
};

struct Phone {
  const Town& town;
  double x = 0;
  double y = 0;
  std::int64_t connected = 0;
  std::int64_t missed = 0;

  void start(tactus::Context& context) {
    x = town.side * context.random().uniform();
    y = town.side * context.random().uniform();
    context.schedule(Move{}, context.random().exponential(town.between_moves));
    context.schedule(Dial{}, context.random().exponential(town.between_calls));
  }

  void on(const Move&, tactus::Context& context) {
    for (double* place : {&x, &y}) {
      const double moved = std::abs(*place + town.stride * (2 * context.random().uniform() - 1));
      *place = town.side - std::abs(town.side - moved);  // The edges turn it back.
    }
    context.schedule(Move{}, context.random().exponential(town.between_moves));
  }

  void on(const Dial&, tactus::Context& context) const {
    const std::uint64_t other = context.number() + 1 + context.random().below(town.phones - 1);
    context.send<Phone>(other % town.phones, Ring{x, y});
    context.schedule(Dial{}, context.random().exponential(town.between_calls));
  }

  void on(const Ring& ring, tactus::Context&) {
    ++(std::hypot(ring.x - x, ring.y - y) <= 2 * town.radius ? connected : missed);
  }
};

void run() {
  auto model = tactus::Model::join();
  const auto positive = [&](const char* name, double fallback) {
    const double value = model.param(name, fallback);
    if (!(value > 0 && std::isfinite(value))) model.reject_param(name, "must be above 0");
    return value;
  };
  const Town town{model.param<std::uint32_t>("phones", 8),
                  positive("side", 1000),
                  positive("radius", 50),
                  positive("stride", 20),
                  positive("between_moves", 10),
                  positive("between_calls", 60)};
  if (town.phones < 2) model.reject_param("phones", "must be at least 2");
  if (town.stride > town.side) model.reject_param("stride", "must not be more than side");

  model.entities<Phone>("phone", town.phones, [&](std::uint64_t) { return Phone{town}; })
      .on<Move>("move")
      .on<Dial>("dial")
      .on<Ring>("ring")
      .checkpoint(&Phone::x, &Phone::y, &Phone::connected, &Phone::missed)
      .attribute("x", &Phone::x)
      .attribute("y", &Phone::y)
      .attribute("connected", &Phone::connected)
      .attribute("missed", &Phone::missed);
  model.run();
}

}  // namespace

int main() {
  try {
    run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
