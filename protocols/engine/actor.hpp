// What the engine keeps for each program or entity, and how it reaches their states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "protocols/engine/event.hpp"
#include "protocols/engine/promises.hpp"

namespace tactus::protocols {

// The engine's part of an actor's state. It rolls back with the model's.
struct Progress {
  Sequence sequence{};                 // Of its next send.
  std::uint64_t position = 0;          // The events that it has had.
  std::uint64_t received = 0;          // Those from others, if any watch needs that.
  bool halted = false;                 // It has resigned or failed.
  std::shared_ptr<Promises> promises;  // Null until it makes one.
};

// When a program wants its next call. Entities keep the default.
struct Wish {
  Tag wake = kNever;
  bool listening = true;       // An event wakes it sooner. If not, events wait for `wake`.
  Tag listens_until = kNever;  // Events from this tag on wait in any case.
};

struct Snapshot {
  std::uint32_t handle = 0;
  std::size_t bytes = 0;
};

// Keeps copies of the models' states. Each is either restored or discarded, once.
class StateStore {
 public:
  virtual Snapshot save(ActorIndex actor) = 0;
  virtual void restore(ActorIndex actor, Snapshot snapshot) = 0;
  virtual void discard(ActorIndex actor, Snapshot snapshot) = 0;

 protected:
  ~StateStore() = default;
};

// Turns the models' states into bytes that another process can read.
class Archive {
 public:
  // None if it cannot, this time.
  virtual std::optional<std::string> write(ActorIndex actor) = 0;
  // Once for each actor, in their order, after start-up. A created entity has had no call yet.
  virtual void read(ActorIndex actor, const std::string& state) = 0;

 protected:
  ~Archive() = default;
};

}  // namespace tactus::protocols
