// PHOLD, the usual benchmark of parallel simulators: each event causes one more, at its own entity
// or at one chosen at random.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <iostream>

#include "../burn.hpp"
#include "tactus/tactus.hpp"

namespace {

struct Workload {
  std::uint32_t entities;
  std::uint32_t initial_events;
  double remote;
  double lookahead;
  double mean_delay;
  std::chrono::nanoseconds work;

  double delay(tactus::Random& random) const {
    return lookahead + random.exponential(mean_delay - lookahead);
  }
};

struct Ball {
  std::uint64_t trail;  // A hash of the entities that it has visited.
};

struct Node {
  const Workload& workload;
  std::int64_t events = 0;
  std::uint32_t checksum = 0;
  double longest_delay = 0;

  void start(tactus::Context& context) const {
    for (std::uint32_t ball = 0; ball < workload.initial_events; ++ball) {
      context.schedule(Ball{ball}, workload.delay(context.random()));
    }
  }

  void on(const Ball& ball, tactus::Context& context) {
    const Ball next{ball.trail * 6364136223846793005U + context.number() + 1};
    ++events;
    checksum = checksum * 31 + static_cast<std::uint32_t>(next.trail >> 32);
    federates::burn(workload.work);

    tactus::Random& random = context.random();
    const double delay = workload.delay(random);
    longest_delay = std::max(longest_delay, delay);
    if (random.uniform() < workload.remote) {
      context.send<Node>(random.below(workload.entities), next, delay);
    } else {
      context.schedule(next, delay);
    }
  }
};

void run() {
  auto model = tactus::Model::join();
  const std::chrono::duration<double> work(model.param("work", 0.0));
  const Workload workload{model.param<std::uint32_t>("entities", 1024),
                          model.param<std::uint32_t>("initial_events", 16),
                          model.param("remote", 0.25),
                          model.lookahead(),
                          model.param("mean_delay", 1.0),
                          std::chrono::round<std::chrono::nanoseconds>(work)};
  if (!(workload.remote >= 0 && workload.remote <= 1)) {
    model.reject_param("remote", "must lie between 0 and 1");
  }
  if (!(workload.mean_delay >= workload.lookahead)) {
    model.reject_param("mean_delay", "must be at least the lookahead");
  }

  model.entities<Node>("node", workload.entities, [&](std::uint64_t) { return Node{workload}; })
      .on<Ball>("ball")
      .checkpoint(&Node::events, &Node::checksum, &Node::longest_delay)
      .attribute("events", &Node::events)
      .attribute("checksum", &Node::checksum)
      .attribute("longest_delay", &Node::longest_delay);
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
