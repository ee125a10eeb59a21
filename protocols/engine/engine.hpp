// A federate's half of a run, as a state machine: grants go in, and calls and requests come out.
// One engine serves programs and entities under every protocol.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/engine/digest.hpp"
#include "protocols/engine/directory.hpp"
#include "protocols/engine/event_queue.hpp"
#include "protocols/engine/history.hpp"
#include "protocols/engine/link_clocks.hpp"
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
//
// With direct links it also feeds in parcels, and sends `take_parcels` after each request and
// whenever it is not ready. It then sends a waiting request only if it `has_news`, and may put that
// off for a while if it `expects_peers`.
class Engine {
 public:
  // `store` may be null if the process has declared that it cannot roll back.
  Engine(const Welcome& welcome, Directory directory, StateStore* store);

  const Directory& directory() const { return directory_; }

  // Between calls.
  void on_grant(Grant grant);
  void on_parcel(const Parcel& parcel);
  Request request(bool waiting);
  std::vector<Parcel> take_parcels();
  // Whether anything that the RTI must hear has happened since the last waiting request.
  bool has_news() const { return has_news_; }
  // Whether all that it waits for is a null message.
  bool expects_peers();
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
  // A send that breaks a rule fails the call. With no delay, each copy takes the least allowed.
  void send(std::span<const Target> targets, PayloadView payload, std::optional<Ticks> delay,
            std::int32_t priority);
  Ticket schedule(std::uint32_t input, PayloadView payload, Ticks delay, std::int32_t priority);
  // False if the event has been delivered or cancelled, or is another actor's.
  bool cancel(Ticket ticket);
  void set(std::uint32_t slot, AttributeValue value);
  // Promises about the actor's sends to all but itself and its group. The lookahead counts where it
  // is above the file's; after a cut, the old time plus the old lookahead still stands.
  void set_lookahead(Ticks lookahead);
  // No send is for a time before `time`; if `conditional`, unless another's event comes first.
  void promise(Ticks time, bool conditional);
  // The next sends to `with.receiver` are for exactly `time`. An actor names all its receivers in
  // the call of its first appointment, and from then on sends only by appointment.
  void appoint(const Target& with, Ticks time);
  // The number for an entity that the actor creates. The first event sent to it brings it to life.
  std::uint64_t number_for_child();
  // Whether the actor is a created entity, and this call is its first.
  bool is_newborn() const {
    return is_created(directory_.actors()[actor_].number) && progress_[actor_].position == 0;
  }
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

  // exchange.cpp: grants, requests and parcels.
  void apply_grants();
  void follow_clocks();
  void add_promises(std::vector<Parcel>& parcels);

  // promising.cpp: what the process can say of its future.
  Promises& own_promises();
  Outlook outlook();
  std::vector<Appointment> appointments() const;
  Tag first_send_if_left_alone();

  // sending.cpp: what a call sends.
  bool stamp(Item& item, PayloadView payload, std::int32_t priority);
  Sequence next_sequence();
  bool time_copy(Item& item, const Target* target, std::optional<Ticks> delay);
  bool set_tag(Item& item, Ticks delay);
  void send_away(Rank rank, Item item, std::string_view payload);
  Event* send_here(const Item& item, ActorIndex actor, std::string_view payload);

  // rollback.cpp: arrivals, and undoing or committing calls.
  void receive(Rank from, const Batch& batch);
  std::pair<ActorIndex, ActorIndex> actors_for(Id receiver);
  Event* enqueue(const Item& item, ActorIndex actor, std::string_view payload);
  void retract(Event* event);
  void roll_back(ActorIndex actor, Tag tag);
  void undo(Record& record);
  void collect_fossils();
  void release(const Record& record);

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

  std::optional<LinkClocks> clocks_;
  bool anyone_promises_ = false;

  std::deque<Grant> grants_;  // The first waits for a direct batch.
  Permit permit_;
  Tag latest_ = kStartUp;
  Tag withheld_ = kNever;  // The least tag that an uncommitted call withholds.
  bool withheld_is_stale_ = false;
  bool has_news_ = true;
  std::uint64_t null_messages_ = 0;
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
