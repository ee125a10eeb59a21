// What actors do: a function of their state and their events alone. It is all that the reference
// and the real federation have in common.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "tests/simulation/dice.hpp"
#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

struct Letter {
  std::uint64_t word = 0;
  std::size_t padding = 0;
  int priority = 0;
};

struct Arrival {
  Moment moment;
  int sender = 0;
  int input = 0;
  Letter letter;
};

// Only the world that made it knows what is in it.
struct Timer {
  void* event = nullptr;
  std::optional<std::uint64_t> sequence;
};

// Which events wake a program before its time.
enum class Hearing : std::uint8_t { all, none, this_instant };

// A way to one receiver: by a topic, or else straight to an entity of the sender's federate.
struct Path {
  std::optional<int> topic;
  Copy copy;
};

// What an actor can do in a call. Once it has failed or resigned, nothing that it does counts.
class World {
 public:
  virtual Moment now() const = 0;
  virtual std::optional<Arrival> next_event() = 0;

  // To all of the topic's audience, or to one of them. With no delay, each copy takes its least.
  virtual void publish(int topic, std::optional<int> receiver, Letter letter,
                       std::optional<Time> delay) = 0;
  virtual void set(Attribute attribute, std::optional<std::int64_t> value) = 0;
  virtual void fail(const std::string& message) = 0;

  virtual void set_lookahead(Time lookahead) = 0;
  virtual void promise(Time time, bool conditional) = 0;
  virtual void appoint(Path path, Time time) = 0;

  // For entities.
  virtual void send(Copy copy, Letter letter, std::optional<Time> delay) = 0;
  virtual Timer schedule(int input, Letter letter, Time delay) = 0;
  virtual bool cancel(Timer timer) = 0;
  // The number of the actor's child, which the first event sent to it brings to life.
  virtual std::uint64_t create() = 0;

  // For programs. One that asks for no wake-up listens.
  virtual void wake_after(Time delay, Hearing hearing) = 0;
  virtual void resign() = 0;

 protected:
  ~World() = default;
};

// What an actor remembers of its promises, so that it can keep them.
struct Word {
  struct Booking {
    Path path;
    Time time = 0;
  };

  Time lookahead = 0;
  Time reached = 0;  // By the lookaheads that it has cut.
  Time quiet_until = 0;
  Time quiet_if_left_alone = 0;
  std::array<Booking, 3> bookings;
  int booked = 0;
};

struct State {
  // Every event is stirred in, so one that is wrong or out of order changes all that follows.
  Dice dice{0};
  std::int64_t beats = 0;
  std::int64_t fuel = 0;
  Time next_beat = 0;
  std::int64_t seen = 0;
  std::int64_t cancelled = 0;
  Timer timer;
  Word word;
  bool born = false;
  std::optional<std::uint64_t> child;
};

// One call, or the start-up, of one actor.
void behave(const Scenario& scenario, int actor, State& state, World& world);

}  // namespace tactus::simulation
