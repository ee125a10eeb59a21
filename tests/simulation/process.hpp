// The model's actors of one process on a real engine, in the place of the SDK.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "protocols/engine/engine.hpp"
#include "tests/simulation/model.hpp"
#include "tests/simulation/sightings.hpp"
#include "tests/simulation/translation.hpp"

namespace tactus::simulation {

enum class Saving : std::uint8_t {
  never,
  always,
  now_and_then,
  until_it_acts,  // It has side effects, from its first event on.
};

class Process final : World, protocols::StateStore, protocols::Archive {
 public:
  Process(const Scenario& scenario, const Federate& federate, Names& names,
          const protocols::Welcome& welcome, protocols::Start start, Sightings& sightings);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  const Federate& federate() const { return federate_; }
  protocols::Engine& engine() { return engine_; }

  // Before start-up.
  void save_when(Saving saving) { saving_ = saving; }
  void deviate_from(Time time) { fickle_from_ = time; }

  protocols::Archive* archive() { return saving_ == Saving::never ? nullptr : this; }
  bool acts() const { return saving_ == Saving::never || saving_ == Saving::until_it_acts; }
  // The first call in which it has sent another process a word that the model did not say.
  std::optional<Moment> first_deviation() const { return first_deviation_; }
  bool deviated_in_replay() const { return deviated_in_replay_; }
  void take(protocols::Recap recap);

  void start_up();
  // Right after the engine was ready.
  void run_call();
  void perform_actions();

  struct Line {
    Moment call;
    int actor;
    std::uint64_t word;
  };
  // What the actions have written: one line for each event.
  const std::vector<Line>& log() const { return log_; }

  // Whether it was undone or not.
  Time latest_call() const { return latest_call_; }
  std::int64_t steps_of(protocols::ActorIndex actor) { return state_of(actor).seen; }
  bool holds_needless_snapshots() const;

 private:
  struct Saved {
    protocols::ActorIndex actor;
    State state;
  };

  void call();
  State& state_of(protocols::ActorIndex actor);
  protocols::Id id() const { return engine_.directory().actors()[engine_.actor()]; }
  protocols::PayloadView encode(Letter letter);
  std::vector<protocols::Target> targets_of(const Path& path) const;
  Letter distort(std::span<const protocols::Target> targets, Letter letter);
  State take_snapshot(protocols::ActorIndex actor, protocols::Snapshot snapshot);

  Moment now() const override { return to_moment(engine_.tag()); }
  std::optional<Arrival> next_event() override;
  void publish(int topic, std::optional<int> receiver, Letter letter,
               std::optional<Time> delay) override;
  void set(Attribute attribute, std::optional<std::int64_t> value) override;
  void fail(const std::string& message) override;
  void set_lookahead(Time lookahead) override;
  void promise(Time time, bool conditional) override;
  void appoint(Path path, Time time) override;
  void send(Copy copy, Letter letter, std::optional<Time> delay) override;
  Timer schedule(int input, Letter letter, Time delay) override;
  bool cancel(Timer timer) override;
  std::uint64_t create() override;
  void wake_after(Time delay, Hearing hearing) override;
  void resign() override { engine_.resign(); }

  protocols::Snapshot save(protocols::ActorIndex actor) override;
  void restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) override;
  void discard(protocols::ActorIndex actor, protocols::Snapshot snapshot) override;

  std::optional<std::string> write(protocols::ActorIndex actor) override;
  void read(protocols::ActorIndex actor, const std::string& state) override;

  const Scenario& scenario_;
  const Federate& federate_;
  Names& names_;
  Sightings& sightings_;
  protocols::Engine engine_;
  // By the engine's index. It may grow during a call, which holds its own state.
  std::deque<State> states_;
  std::vector<bool> halted_;
  std::unordered_map<std::uint32_t, Saved> snapshots_;
  std::uint32_t handles_ = 0;  // None is used twice, so a second use is seen.
  Time latest_call_ = 0;
  std::string payload_;
  std::vector<Line> log_;
  bool checkpoints_every_call_;

  Saving saving_ = Saving::never;
  std::uint64_t writes_ = 0;
  protocols::Event foreign_;  // What a restored ticket points at.
  Time fickle_from_ = kForever;
  bool replays_;
  std::optional<Moment> first_deviation_;
  bool deviated_in_replay_ = false;
};

// The word that a payload opens with.
std::uint64_t word_of(std::string_view payload);

}  // namespace tactus::simulation
