// How a logical process (LP) of a workload answers events. It needs no SDK, only a world with
//   double uniform();                              in [0, 1);the stream rolls back with the LP
//   double now();                                     in seconds, as are delays and work
//   void send(std::uint32_t to, Job, double delay);   always to another LP
//   Timer schedule(Job, double delay);                to this LP
//   void cancel(const Timer&);                        only for an event that is still to come
//   void work(double seconds);                        of processor time
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <type_traits>

#include "workload.hpp"

namespace elastic {

struct Job {
  enum class Type : std::uint32_t {
    job,
    signal,  // Its receiver consumes it.
    timer,
  };

  Type type;
  std::uint32_t trail;  // The sender's checksum, so that an error spreads to all that it causes.
};
static_assert(std::has_unique_object_representations_v<Job>);

struct Tally {
  std::int64_t events = 0;
  std::int64_t sent = 0;       // Messages to other LPs.
  std::int64_t created = 0;    // Jobs and signals, with those that it started with.
  std::int64_t consumed = 0;   // Jobs and signals.
  std::uint32_t checksum = 0;  // Of the time and content of each event, in order.
};

// A copy is a saved state. The workload must outlive it.
template <class Timer>
class Lp {
 public:
  Lp(const Workload& workload, std::uint32_t number) : role_(&workload.roles[number]) {}

  const Tally& tally() const { return tally_; }

  template <class World>
  void start(World& world) {
    const bool echoes = role_->kind == Kind::echo;
    for (std::uint32_t job = 0; job < role_->jobs; ++job) {
      ++tally_.created;
      world.schedule(Job{Job::Type::job, job}, echoes ? 0 : increment(world));
    }
    if (echoes && role_->jobs == 0) set_timer(world, 2);
    if (role_->kind == Kind::job_source || role_->kind == Kind::signal_source) set_timer(world, 1);
  }

  template <class World>
  void on(const Job& job, World& world) {
    world.work(next_work().at(world.uniform()));
    record(job, world.now());
    if (job.type == Job::Type::timer) {
      on_timer(world);
    } else if (job.type == Job::Type::signal || role_->kind == Kind::sink) {
      ++tally_.consumed;
    } else {
      pass_on(world);
    }
  }

 private:
  template <class World>
  void on_timer(World& world) {
    timer_.reset();
    ++tally_.created;
    if (role_->kind == Kind::echo) {
      send(world, role_->bystander, Job::Type::job);
      set_timer(world, 2);
    } else {
      const bool signals = role_->kind == Kind::signal_source;
      send(world, route(world.uniform()), signals ? Job::Type::signal : Job::Type::job);
      set_timer(world, 1);
    }
  }

  template <class World>
  void pass_on(World& world) {
    if (world.uniform() < role_->stay) {
      world.schedule(Job{Job::Type::job, tally_.checksum}, increment(world));
    } else {
      send(world, route(world.uniform()), Job::Type::job);
    }
    // The job is back after two increments, so this timer fires only in a speculative run.
    if (role_->kind == Kind::echo) set_timer(world, 3);
  }

  template <class World>
  void send(World& world, std::uint32_t to, Job::Type type) {
    ++tally_.sent;
    world.send(to, Job{type, tally_.checksum}, increment(world));
  }

  template <class World>
  void set_timer(World& world, int increments) {
    if (timer_) world.cancel(*timer_);
    timer_ = world.schedule(Job{Job::Type::timer, 0}, increments * increment(world));
  }

  template <class World>
  double increment(World& world) const {
    return role_->increment.at(world.uniform());
  }

  std::uint32_t route(double uniform) const {
    for (const Route& route : role_->routes) {
      if (uniform < route.probability) return route.to;
      uniform -= route.probability;
    }
    return role_->routes.back().to;  // Rounding left the sum short of 1.
  }

  Duration next_work() {
    if (role_->phases.empty()) return {};
    if (events_in_phase_ == role_->phases[phase_].events) {
      phase_ = (phase_ + 1) % role_->phases.size();
      events_in_phase_ = 0;
    }
    ++events_in_phase_;
    return role_->phases[phase_].work;
  }

  void record(const Job& job, double now) {
    std::uint64_t time = 0;
    std::memcpy(&time, &now, sizeof time);
    std::uint64_t hash = tally_.checksum;
    for (const std::uint64_t word : {time, std::uint64_t{job.trail}}) {
      hash = (hash + word + 1) * 6364136223846793005U;
      hash ^= hash >> 32;
    }
    tally_.checksum = static_cast<std::uint32_t>(hash);
    ++tally_.events;
  }

  const Role* role_;
  Tally tally_;
  std::uint32_t phase_ = 0;
  std::uint32_t events_in_phase_ = 0;
  std::optional<Timer> timer_;
};

}  // namespace elastic
