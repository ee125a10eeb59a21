// A federate's half of a run, as a state machine: grants go in, and calls and requests come out.
// One engine serves programs and entities under every protocol.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/engine/digest.hpp"
#include "protocols/engine/directory.hpp"
#include "protocols/engine/event_queue.hpp"
#include "protocols/engine/history.hpp"
#include "protocols/engine/mail.hpp"
#include "protocols/engine/output.hpp"

namespace tactus::protocols {

// A self-send that its sender can cancel.
struct Ticket {
  Event* event = nullptr;
  Sequence sequence{};
};

// The owner first gives each actor its start-up call. It then runs calls while `ready`, and
// otherwise sends a waiting request and feeds in the next grant, until `resigned` or the run's end.
// Between calls it may also send requests that do not wait, and feed in grants, at any time.
class Engine {
 public:
  // `store` may be null if the process has declared that it cannot roll back.
  Engine(const Welcome& welcome, Directory directory, StateStore* store);

  const Directory& directory() const { return directory_; }

  // Between calls.
  void on_grant(const Grant& grant);
  Request request(bool waiting);
  bool ready();
  bool resigned() const { return output_.resigned(); }
  bool speculating() const { return permit_.limit > permit_.horizon; }
  std::size_t unsent_bytes() const { return mail_.unsent_bytes() + output_.unsent_bytes(); }
  // `stop` is the time at which the run ended, or kBeforeTime on resigning.
  Farewell farewell(Ticks stop);

  // One call: all the events that one actor has at one tag.
  void begin_start_up(ActorIndex actor);
  void begin();  // Only right after `ready` was true.
  void finish();

  // During a call.
  ActorIndex actor() const { return actor_; }
  Tag tag() const { return tag_; }
  // The events in their order, then null. They last until `finish`.
  const Event* next_event();
  // A send that breaks a rule fails the call.
  void send(std::span<const Target> targets, PayloadView payload, Ticks delay,
            std::int32_t priority);
  Ticket schedule(std::uint32_t input, PayloadView payload, Ticks delay, std::int32_t priority);
  // False if the event has been delivered or cancelled, or is another actor's.
  bool cancel(Ticket ticket);
  void set(std::uint32_t slot, AttributeValue value);
  // For the process's only actor. The tag must be later than the call's.
  void wish(Wish wish);
  // After either of these, the actor gets no more events and calls, and its sends are dropped.
  void resign();
  void fail(std::string message);
  bool halted() const { return progress_[actor_].halted; }

 private:
  // engine.cpp: running calls.
  Tag next_tag();
  void gather_inputs();
  void trace(const Event& event);

  // sending.cpp: what a call sends.
  bool stamp(Item& item, PayloadView payload, Ticks delay, std::int32_t priority);
  bool may_be_sooner(std::span<const Target> targets) const;
  void send_away(Rank rank, Item item, std::string_view payload);
  Event* send_here(const Item& item, ActorIndex actor, std::string_view payload);

  // rollback.cpp: arrivals, and undoing or committing calls.
  void receive(const Batch& batch);
  Event* enqueue(const Item& item, ActorIndex actor, std::string_view payload);
  void retract(Event* event);
  void roll_back(ActorIndex actor, Tag tag);
  void undo(Record& record);
  void collect_fossils();

  Directory directory_;
  Resolution resolution_;
  Ticks lookahead_;
  EventHasher hasher_;
  StateStore* store_;

  std::vector<Progress> progress_;  // By actor.
  Wish wish_;
  EventQueue queue_;
  History history_;
  Mail mail_;
  Output output_;

  Permit permit_;
  std::uint64_t grants_seen_ = 0;
  std::uint64_t rolled_back_ = 0;

  // The call that is running, or that `ready` has found.
  ActorIndex actor_ = 0;
  Tag tag_ = kStartUp;
  std::vector<Event*> inputs_;
  std::size_t delivered_ = 0;
  Record* record_ = nullptr;  // Null if the call is final.
  Effects final_effects_;
  Effects* effects_ = nullptr;
};

}  // namespace tactus::protocols
