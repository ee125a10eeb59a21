// A closed queueing network on a torus (Sanjeevan, "The Cost of Terminating Parallel Discrete-Event
// Simulations"). Each server passes the jobs that it has served to one of its four neighbours.
#include <cstdint>
#include <iostream>

#include "tactus/tactus.hpp"

namespace {

struct Network {
  std::uint64_t side;
  double service_min;
  double service_mean;  // Of the exponential part.

  std::uint64_t neighbour(std::uint64_t server, std::uint64_t direction) const {
    const std::uint64_t row = server / side;
    const std::uint64_t column = server % side;
    const std::uint64_t step = direction % 2 == 0 ? 1 : side - 1;
    return direction < 2 ? row * side + (column + step) % side
                         : (row + step) % side * side + column;
  }
};

struct Arrival {};
struct Departure {};

struct Server {
  const Network& network;
  std::int64_t jobs;  // Waiting or in service.
  std::int64_t served = 0;

  bool busy() const { return jobs > 0; }

  void start(tactus::Context& context) {
    if (busy()) serve(context);
  }

  void on(const Arrival&, tactus::Context& context) {
    if (++jobs == 1) serve(context);
  }

  void on(const Departure&, tactus::Context& context) {
    ++served;
    if (--jobs > 0) serve(context);
  }

  // Service is never pre-empted, so the job can be sent on as it begins. That makes the least
  // service time the lookahead.
  void serve(tactus::Context& context) const {
    tactus::Random& random = context.random();
    const double service = network.service_min + random.exponential(network.service_mean);
    context.schedule(Departure{}, service);
    context.send<Server>(network.neighbour(context.number(), random.below(4)), Arrival{}, service);
  }
};

void run() {
  auto model = tactus::Model::join();
  const Network network{model.param<std::uint16_t>("side", 16), model.param("service_min", 100.0),
                        model.param("service_mean", 200.0)};
  const auto jobs = model.param<std::uint32_t>("jobs", 200);
  if (network.side == 0) model.reject_param("side", "must be at least 1");
  if (!(network.service_min >= 0)) model.reject_param("service_min", "must be 0 or more");
  if (!(network.service_mean >= 0)) model.reject_param("service_mean", "must be 0 or more");

  model
      .entities<Server>("server", network.side * network.side,
                        [&](std::uint64_t) { return Server{network, jobs}; })
      .on<Arrival>("arrival")
      .on<Departure>("departure")
      .checkpoint(&Server::jobs, &Server::served)
      .attribute("served", &Server::served)
      .attribute("busy", &Server::busy)
      .attribute("jobs", &Server::jobs);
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
