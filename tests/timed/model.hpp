// One LP of a workload as an engine's actor, whose work moves a virtual clock on.
#pragma once

#include <cstring>
#include <vector>

#include "federates/elastic/lp.hpp"
#include "protocols/engine/engine.hpp"
#include "tests/timed/random.hpp"
#include "tests/timed/time.hpp"

namespace tactus::timed {

class Model final : public protocols::StateStore {
 public:
  Model(const elastic::Workload& workload, std::uint32_t lp, std::uint64_t seed, Wall save,
        Wall& clock)
      : state_{{workload, lp}, {seed, lp}}, save_(save), clock_(clock) {}

  const elastic::Tally& tally() const { return state_.lp.tally(); }

  // Each is the whole of a call that the engine has begun.
  void start(protocols::Engine& engine) {
    World world{engine, state_.random, clock_};
    state_.lp.start(world);
  }

  void call(protocols::Engine& engine) {
    World world{engine, state_.random, clock_};
    while (const protocols::Event* event = engine.next_event()) {
      elastic::Job job{};
      std::memcpy(&job, event->bytes.data(), sizeof job);
      state_.lp.on(job, world);
    }
  }

  protocols::Snapshot save(protocols::ActorIndex) override {
    clock_ += save_;
    if (unused_.empty()) {
      unused_.push_back(saved_.size());
      saved_.push_back(state_);
    }
    const std::uint32_t handle = unused_.back();
    unused_.pop_back();
    saved_[handle] = state_;
    return {handle, sizeof(State)};
  }

  void restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) override {
    state_ = saved_[snapshot.handle];
    discard(actor, snapshot);
  }

  void discard(protocols::ActorIndex, protocols::Snapshot snapshot) override {
    unused_.push_back(snapshot.handle);
  }

 private:
  struct State {
    elastic::Lp<protocols::Ticket> lp;
    Random random;
  };

  struct World {
    protocols::Engine& engine;
    Random& random;
    Wall& clock;

    double uniform() { return random.uniform(); }
    double now() const { return simulated(engine.tag().time); }
    void send(std::uint32_t to, const elastic::Job& job, double delay) {
      const protocols::Target target{{0, to}, 0, to, 1};
      engine.send({&target, 1}, payload(job), ticks(delay), 0);
    }
    protocols::Ticket schedule(const elastic::Job& job, double delay) {
      return engine.schedule(0, payload(job), ticks(delay), 0);
    }
    void cancel(const protocols::Ticket& timer) { engine.cancel(timer); }
    void work(double length) { clock += wall(length); }
  };

  static protocols::PayloadView payload(const elastic::Job& job) {
    return {protocols::PayloadType::bytes, {reinterpret_cast<const char*>(&job), sizeof job}};
  }

  State state_;
  std::vector<State> saved_;
  std::vector<std::uint32_t> unused_;
  Wall save_;
  Wall& clock_;
};

}  // namespace tactus::timed
