// A federate's half of a run, as a state machine: grants go in, and calls and requests come out.
// One engine serves programs and entities under every protocol.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "protocols/engine/actor.hpp"
#include "protocols/engine/checkpoints.hpp"
#include "protocols/engine/digest.hpp"
#include "protocols/engine/directory.hpp"
#include "protocols/engine/event_queue.hpp"
#include "protocols/engine/history.hpp"
#include "protocols/engine/link_clocks.hpp"
#include "protocols/engine/mail.hpp"
#include "protocols/engine/output.hpp"
#include "protocols/engine/rewinder.hpp"
#include "protocols/engine/suspects.hpp"
#include "protocols/messages/recovery.hpp"

namespace tactus::protocols {

// A self-send that its sender can cancel.
struct Ticket {
  Event* event = nullptr;
  Sequence sequence{};
};

// The owner first gives each actor its start-up call. It then runs calls while `ready`, and
// otherwise sends a waiting request and feeds in the next grant, until `resigned` or the run's end.
// Between calls it may also send requests that do not wait, and feed in grants, at any time. A
// Pacer says when that pays.
//
// With direct links it also feeds in parcels, and sends `take_parcels` after each request and
// whenever it is not ready or `owes_promise`. It then sends a waiting request only if it
// `has_news`, and may put that off for a while if it `expects_peers`.
class Engine {
 public:
  // `store` may be null if the process has declared that it cannot roll back.
  Engine(const Welcome& welcome, Directory directory, StateStore* store);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  const Directory& directory() const { return directory_; }

  // Between calls.
  void on_grant(Grant grant);
  void on_parcel(const Parcel& parcel);
  Request request(Stance stance);
  std::vector<Parcel> take_parcels();
  // Whether the RTI needs a request to know that the process has this stance, and where.
  bool has_news(Stance stance) const { return told_ != stance; }
  // Whether all that it waits for is a null message.
  bool expects_peers();
  bool ready();
  // After `ready`: `take_parcels` may have a null message that a successor waits for.
  bool owes_promise() const { return clocks_ && clocks_->is_halfway(tag_); }
  bool resigned() const { return output_.resigned(); }
  bool speculating() const { return permit_.limit > permit_.horizon; }
  const Permit& permit() const { return permit_; }
  // The RTI has asked for what it keeps, and the search for the stop waits for its next request.
  bool owes_details() const { return output_.owes_details(); }
  bool has_unsent_mail() const { return mail_.unsent_bytes() > 0; }
  std::size_t unsent_bytes() const { return mail_.unsent_bytes() + output_.unsent_bytes(); }
  // The run does not stop before this instant. Grants say so too.
  void reached(Ticks time);
  // The run has stopped at that instant. If the start asks for it, every actor goes back there.
  void go_back_to(Ticks stop);
  // The side effects of the instants that the run is known to reach, for the owner to perform.
  bool has_due_actions() const { return output_.has_due_actions(); }
  std::vector<Action> take_due_actions() { return output_.take_due_actions(); }
  bool has_actions() const {
    return output_.first_action() != kEndOfTime || !final_effects_.actions.empty();
  }
  // `stop` is the time at which the run ended, or kBeforeTime on resigning.
  Farewell farewell(Ticks stop);

  // With a journal. The archive is null if the process has declared that it cannot checkpoint.
  //
  // After `ready`: the next call has the tag of one that has committed, so no request may be made.
  bool within_tag() const { return directory_.start().journal && tag_ <= output_.through(); }
  // Right after start-up. Until a recap comes, the owner neither runs calls nor makes requests.
  bool awaits_recap() const { return awaits_recap_; }
  void on_recap(Recap recap, Archive* archive);
  // Right after a grant.
  bool owes_checkpoint() const { return owes_checkpoint_; }
  Checkpoint checkpoint(Archive* archive);

  // The cost of optimism, which the owner measures and bounds.
  History::Load history_load() const { return history_.load(); }
  bool out_of_memory() const { return history_.out_of_memory(); }
  void allow_history(std::size_t bytes) { history_.allow(bytes); }
  void note_costs(Seconds save, Seconds call) { checkpoints_.note_costs(save, call); }
  const Toll& toll() const { return toll_; }

  // About the call that `ready` has found.
  //
  // It has run before, and only brings its actor from a saved state to the present one. What it
  // sends and sets is dropped.
  bool coasts() const { return replayed_ != nullptr; }
  // In ticks. It is 0 after a rollback, since a straggler ends a pause.
  std::int64_t error_potential() const {
    return straggled_ ? 0 : permit_.error_potential(last_call_, tag_);
  }

  // One call: all the events that one actor has at one tag.
  void begin_start_up(ActorIndex actor);
  void begin();  // Only right after `ready` was true.
  void finish();

  // During a call.
  bool in_call() const { return effects_ != nullptr; }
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
  void set_number(std::uint32_t slot, double value) {
    if (!halted()) note(slot, value);
  }
  void record(std::uint32_t slot, PayloadView publication);
  // Has the owner perform it, unless the call is undone or the run stops before it. It holds
  // `bytes` besides its captures.
  void on_commit(std::function<void()> action, std::size_t bytes = 0);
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
  void open_record();
  void gather_inputs();
  void void_conditional_promise();
  void trace(const Event& event);

  // watching.cpp: what calls set.
  void note(std::uint32_t slot, double value) {
    if (!output_.keeps(slot)) return note_change(slot, value);
    value = expressions::canonical(value);
    if (record_ != nullptr) return effects_->settings.push_back({slot, value});
    if (!coasts()) output_.keep(tag_, actor_, slot, value);
  }
  void note_change(std::uint32_t slot, double value);
  void set_built_ins();
  std::vector<Change> preview() const;

  // exchange.cpp: grants, requests and parcels.
  void apply_grants();
  void follow_clocks();
  void add_promises(std::vector<Parcel>& parcels);

  // recovering.cpp: checkpoints and recaps.
  void restore(const Checkpoint& checkpoint, Archive& archive);
  void adopt_suspects(const std::vector<Batch>& batches);

  // promising.cpp: what the process can say of its future.
  Promises& own_promises();
  Outlook outlook();
  std::vector<Appointment> appointments() const;
  Tag first_send_if_left_alone();

  // sending.cpp: what a call sends.
  bool stamp(Item& item, PayloadView payload, std::int32_t priority);
  Sequence next_sequence();
  bool time_copy(Item& item, const Target* target, std::optional<Ticks> delay);
  // Delays the copy. False if it is lost.
  bool cross_channel(Item& item, const Target& target);
  bool set_tag(Item& item, Ticks delay);
  void send_away(Rank rank, Item item, std::string_view payload);
  Event* send_here(const Item& item, ActorIndex actor, std::string_view payload);
  bool cancel_now(Ticket ticket);

  // risk.cpp: sends that wait until their call is near the horizon.
  bool withholds(Tag call) const;
  void withhold(Tag tag);
  void release_within_risk();
  void release(Record& record, Certainty certainty);
  void stop_withholding(Record& record);
  Tag least_withheld();

  // coasting.cpp: from a saved state to a later one.
  void rewind(Record& earliest_undone);
  bool find_replay();
  void begin_replay();
  Event* replay_timer();
  void finish_replay();
  void forget_through(Record* record);
  void forget_tail(ActorIndex actor);

  // rollback.cpp: arrivals, and undoing or committing calls.
  void receive(Rank from, const Batch& batch);
  void take_items(const Batch& batch);
  std::pair<ActorIndex, ActorIndex> actors_for(Id receiver);
  Event* enqueue(const Item& item, ActorIndex actor, std::string_view payload);
  void retract(Event* event);
  void roll_back(ActorIndex actor, Tag tag);
  void undo(Record& record);
  void collect_fossils();
  void commit(Record& record);
  bool may_speculate();

  Directory directory_;
  Resolution resolution_;
  Ticks lookahead_;
  std::uint64_t seed_;
  EventHasher hasher_;
  StateStore* store_;
  Optimism optimism_;

  std::vector<Progress> progress_;  // By actor.
  Wish wish_;
  EventQueue queue_;
  History history_;
  Mail mail_;
  Output output_;
  std::optional<Rewinder> rewinder_;
  Checkpoints checkpoints_;
  Suspects suspects_{mail_, directory_.start().journal};
  std::map<ActorIndex, Record*> coasting_;  // The next call that each must run again.

  bool awaits_recap_ = directory_.start().catches_up;
  bool catching_up_ = awaits_recap_;  // Until the last recap.
  bool owes_checkpoint_ = false;
  bool has_had_actions_ = false;
  // A restored state holds tickets of another process: by actor, those below this sequence number.
  std::vector<Sequence> restored_;
  std::map<std::pair<ActorIndex, Sequence>, Event*> restored_timers_;

  std::optional<LinkClocks> clocks_;
  bool anyone_promises_ = false;
  std::vector<Watch> built_ins_;

  std::deque<Grant> grants_;  // The first waits for a direct batch.
  Permit permit_;
  Tag latest_ = kStartUp;
  Tag last_call_ = kStartUp;
  bool straggled_ = false;  // Since that call.
  std::map<std::pair<Tag, ActorIndex>, Record*> withholding_;
  std::optional<Tag> least_withheld_ = kNever;  // None if it must be worked out.
  std::optional<Stance> told_;  // In the last request, unless something has happened since.
  std::uint64_t grants_seen_ = 0;
  std::uint64_t undone_ = 0;
  Toll toll_;

  // The call that is running, or that `ready` has found.
  ActorIndex actor_ = 0;
  Tag tag_ = kStartUp;
  std::vector<Event*> inputs_;
  std::size_t delivered_ = 0;
  Record* record_ = nullptr;    // Null if the call is final, or coasts.
  Record* replayed_ = nullptr;  // Null unless it coasts.
  // While it does: the actor's present, and how many of the call's timers have come up again.
  Progress present_;
  Wish present_wish_;
  std::size_t timers_ = 0;
  Effects final_effects_;
  Effects* effects_ = nullptr;
};

}  // namespace tactus::protocols
