// A closed network of multi-server queues as a continuous-time Markov chain, after Nicol and
// Heidelberger's PUCS. The queues form clusters. A served job goes round its own cluster, or now
// and then to the same place in the next one, over a uniformized link.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <vector>

#include "tactus/tactus.hpp"

namespace {

struct Network {
  std::uint64_t clusters;
  std::vector<double> servers;  // For each queue of a cluster.
  double service_rate;          // Of one server.
  double leave;                 // The share of served jobs that go to the next cluster.

  std::uint64_t queues() const { return clusters * servers.size(); }
  std::uint64_t cluster_of(std::uint64_t queue) const { return queue / servers.size(); }
  std::uint64_t next_inside(std::uint64_t queue) const {
    return cluster_of(queue) * servers.size() + (queue + 1) % servers.size();
  }
  std::uint64_t next_outside(std::uint64_t queue) const {
    return (queue + servers.size()) % queues();
  }
  double staying_rate(double busy) const { return busy * service_rate * (1 - leave); }
  double leaving_rate(double busy) const { return busy * service_rate * leave; }
};

struct Arrival {};
struct Departure {};
struct Appointment {};

class Queue {
 public:
  Queue(const Network& network, std::uint64_t number, std::int64_t jobs)
      : network_(network),
        servers_(network.servers[number % network.servers.size()]),
        jobs_(jobs),
        link_(network.next_outside(number), network.leaving_rate(servers_)) {}

  std::int64_t jobs() const { return jobs_; }
  double busy() const { return std::min(static_cast<double>(jobs_), servers_); }
  std::int64_t served() const { return served_; }
  std::int64_t real_events() const { return real_events_; }
  std::int64_t pseudo_events() const { return pseudo_events_; }

  void start(tactus::Context& context) {
    link_.start(context);
    draw_departure(context);
  }

  void on(const Arrival&, tactus::Context& context) {
    if (static_cast<double>(++jobs_) <= servers_) draw_departure(context);
  }

  void on(const Departure&, tactus::Context& context) {
    context.send<Queue>(network_.next_inside(context.number()), Arrival{}, 0);
    finish_job(context);
  }

  void on(const Appointment&, tactus::Context& context) {
    if (link_.fire(context, network_.leaving_rate(busy()), Arrival{})) {
      ++real_events_;
      finish_job(context);
    } else {
      ++pseudo_events_;
    }
  }

 private:
  void finish_job(tactus::Context& context) {
    --jobs_;
    ++served_;
    draw_departure(context);
  }

  // Service has no memory, so the time to the next departure can be drawn anew at any moment.
  void draw_departure(tactus::Context& context) {
    context.cancel(departure_);
    const double rate = network_.staying_rate(busy());
    if (rate == 0) return;
    departure_ = context.schedule(Departure{}, context.random().exponential(1 / rate));
  }

  const Network& network_;
  double servers_;
  std::int64_t jobs_;  // Waiting or in service.
  std::int64_t served_ = 0;
  std::int64_t real_events_ = 0;
  std::int64_t pseudo_events_ = 0;
  tactus::Timer departure_;
  tactus::UniformizedLink<Queue, Appointment> link_;
};

Network read_network(tactus::Model& model) {
  Network network{model.param<std::uint16_t>("clusters", 4),
                  model.param<std::vector<double>>("servers", {2, 3, 4, 3}),
                  model.param("service_rate", 1.0), model.param("leave", 0.05)};
  const auto is_count = [](double x) { return x >= 1 && std::isfinite(x) && x == std::floor(x); };
  if (network.clusters == 0) model.reject_param("clusters", "must be at least 1");
  if (network.servers.empty() ||
      !std::all_of(network.servers.begin(), network.servers.end(), is_count)) {
    model.reject_param("servers", "must list a whole number of at least 1 for each queue");
  }
  if (!(network.service_rate > 0 && std::isfinite(network.service_rate))) {
    model.reject_param("service_rate", "must be finite and above 0");
  }
  if (!(network.leave > 0 && network.leave <= 1)) {
    model.reject_param("leave", "must be above 0 and at most 1");
  }
  return network;
}

void run() {
  auto model = tactus::Model::join();
  const Network network = read_network(model);
  const auto jobs = model.param<std::uint32_t>("jobs", 2);

  model
      .entities<Queue>("queue", network.queues(),
                       [&](std::uint64_t number) { return Queue(network, number, jobs); })
      .group([&](std::uint64_t number) { return network.cluster_of(number); })
      .on<Arrival>("arrival")
      .on<Departure>("departure")
      .on<Appointment>("appointment")
      .attribute("jobs", &Queue::jobs)
      .attribute("busy", &Queue::busy)
      .attribute("served", &Queue::served)
      .attribute("real_events", &Queue::real_events)
      .attribute("pseudo_events", &Queue::pseudo_events);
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
