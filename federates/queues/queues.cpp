// An open network of queues. Jobs come at random to the first, which forks them at random over the
// branches. With no branch it is one M/M/1 queue.
#include <cmath>
#include <cstdint>
#include <iostream>
#include <vector>

#include "tactus/tactus.hpp"

namespace {

struct Network {
  double arrival_rate;
  double service_rate;
  std::uint64_t branches;
  tactus::Topic<double> stay;
};

struct Job {
  double entered;
};
struct Due {};

struct Sink {
  const Network& network;
  std::int64_t departed = 0;

  // Publishing makes each value an observation, even if it equals the last.
  void on(const Job& job, tactus::Context& context) {
    ++departed;
    context.publish(network.stay, context.now() - job.entered);
  }
};

struct Queue {
  const Network& network;
  std::vector<Job> line{};  // The first is in service.
  std::int64_t served = 0;

  std::size_t jobs() const { return line.size(); }

  void on(const Job& job, tactus::Context& context) {
    line.push_back(job);
    if (line.size() == 1) serve(context);
  }

  void on(const Due&, tactus::Context& context) {
    if (context.number() == 0 && network.branches > 0) {
      context.send<Queue>(1 + context.random().below(network.branches), line.front());
    } else {
      context.send<Sink>(0, line.front());
    }
    ++served;
    line.erase(line.begin());
    if (!line.empty()) serve(context);
  }

  void serve(tactus::Context& context) const {
    context.schedule(Due{}, context.random().exponential(1 / network.service_rate));
  }
};

struct Source {
  const Network& network;
  std::int64_t entered = 0;

  void start(tactus::Context& context) const {
    context.schedule(Due{}, context.random().exponential(1 / network.arrival_rate));
  }

  void on(const Due&, tactus::Context& context) {
    ++entered;
    context.send<Queue>(0, Job{context.now()});
    start(context);
  }
};

void run() {
  auto model = tactus::Model::join();
  const auto rate = [&](const char* name, double fallback) {
    const double value = model.param(name, fallback);
    if (!(value > 0 && std::isfinite(value))) model.reject_param(name, "must be above 0");
    return value;
  };
  const Network network{rate("arrival_rate", 0.5), rate("service_rate", 1),
                        model.param<std::uint16_t>("branches", 0),
                        model.output<double>("stay", "s")};

  model.entities<Source>("source", 1, [&](std::uint64_t) { return Source{network}; })
      .on<Due>("due")
      .checkpoint(&Source::entered)
      .attribute("entered", &Source::entered);
  model
      .entities<Queue>("queue", 1 + network.branches, [&](std::uint64_t) { return Queue{network}; })
      .on<Job>("job")
      .on<Due>("due")
      .checkpoint(&Queue::line, &Queue::served)
      .attribute("jobs", &Queue::jobs)
      .attribute("served", &Queue::served);
  model.entities<Sink>("sink", 1, [&](std::uint64_t) { return Sink{network}; })
      .on<Job>("job")
      .checkpoint(&Sink::departed)
      .attribute("departed", &Sink::departed);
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
