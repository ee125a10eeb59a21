// One federation execution: the HLA services at the RTI, as a state machine. Each group of services
// has a file of its own.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "protocols/hla/rti/management.hpp"
#include "protocols/hla/rti/region_index.hpp"
#include "protocols/hla/rti/timekeeper.hpp"

namespace tactus::protocols::hla {

class Execution {
 public:
  // With `orders_resignations`, the objects of a regulating federate that resigns are removed at
  // its send bound and not at once, so that a run can be repeated.
  Execution(std::string name, Fom fom, TimeType time_type, Surroundings around,
            bool orders_resignations = false);
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;

  // These three throw Violation, and then have changed nothing. The last two return the answer.
  void add_modules(const std::vector<Module>& modules);
  Act join(Connection connection, const Act& call);
  Act perform(Member& member, Act call);
  // It has gone without resigning.
  void lose(Member& member, const std::string& cause);
  // After one or more calls, and now and then. `now` is the wall clock.
  void settle(Seconds now);

  Member* member_at(Connection connection);
  const World& world() const { return world_; }
  const Fom& fom() const { return fom_; }
  TimeType time_type() const { return time_type_; }
  Timekeeper& timekeeper() { return time_; }

 private:
  friend class Management;

  struct Save {
    std::string label;
    Ticks time = kNoTime;
    bool begun = false;
    std::optional<Failure> failure{};
  };
  struct Restore {
    World world;
    std::map<Handle, Handle> handles;  // Each member's handle to be.
    std::optional<Failure> failure{};
  };
  // Federates, each with attributes that one callback is to name.
  using Notices = std::map<Handle, std::vector<Handle>>;

  // execution.cpp
  void dispatch(Member& member, Act& call, Act& answer);
  void note_order_of_events(Member& member, const Act& call);
  void manage_time(Member& member, const Act& call, Act& answer);
  void support(Member& member, const Act& call, Act& answer);
  void set_switch(Member& member, const Act& call);
  void send(Member& to, Act act) { around_.post.send(to, std::move(act)); }
  void send_each(const Notices& notices, const Act& model);
  // Tells the member's mirror that the call is done.
  void echo(Member& member, const Act& call) { send(member, call); }

  // members.cpp
  void resign(Member& member, Resignation action);
  void register_sync_point(Member& member, const Act& call);
  void achieve_sync_point(Member& member, const Act& call);
  void finish_sync_points();

  // saving.cpp
  void manage_save(Member& member, const Act& call);
  void manage_restore(Member& member, const Act& call);
  void require_no_pause() const;
  void request_save(const Member& member, const Act& call);
  void watch_timed_save();
  void begin_save();
  void try_finish_save();
  void request_restore(Member& member, const std::string& label);
  Restore load(const std::string& label);
  void try_finish_restore();
  void end_pause(const Act& outcome);

  // declarations.cpp
  void declare(Member& member, const Act& call);
  void unpublish(Member& member, const Act& call);
  void subscribe(Member& member, const Act& call);
  void unsubscribe(Member& member, const Act& call);
  void declare_interaction(Member& member, const Act& call);
  void tell_declared(Member& member, Handle type);
  void advise_publishers();

  // objects.cpp
  void manage_objects(Member& member, const Act& call, Act& answer);
  void reserve_names(Member& member, const Act& call);
  void register_object(Member& member, const Act& call);
  Object& add_object(Object object);
  Object take_object(Handle handle);
  void request_updates(const Member& member, const Act& call);
  void change_carriage(Member& member, const Act& call);
  // The object that the call names. It must have the call's attributes, or if `owned` the member
  // must.
  Object& known_object(const Member& member, const Act& call, bool owned = false);
  std::vector<Handle> instances_of(Handle type) const;

  // scope.cpp: who knows and wants what.
  // Whether the subscription is active; none if it does not overlap the regions.
  std::optional<bool> meets(const Interest& interest, const Handles& regions) const;
  const Interest* interest_of(const Member& member, Handle type, Handle attribute) const;
  std::vector<Handle> scope_of(const Member& member, const Object& object, Handle type) const;
  void review(Object& object);
  void review(Object& object, Member& member);
  void discover(Object& object, Member& member);
  void advise_owners(Object& object);
  std::optional<std::string> rate_wanted(const Object& object, Handle attribute);

  // messages.cpp
  void send_message(Member& member, Act& call);
  void route_update(Object& object, Act&& message);
  bool wants_now(const Member& member, Knower& knower, Handle attribute, const Holding& holding);
  void route_interaction(Act&& message);
  Object remove_object(Handle handle, const Act& message, std::optional<Ticks> at = {});
  void retract(Member& member, const Act& call);

  // ownership.cpp
  void manage_ownership(Member& member, const Act& call, Act& answer);
  void acquire(Member& member, Object& object, const Act& call);
  void give_up(Member& member, Object& object, const std::vector<Handle>& attributes,
               const std::string* tag = nullptr);
  void withdraw_claims(Object& object, Handle federate, const std::vector<Handle>& attributes);
  void refuse_claims(Object& object, const std::vector<Handle>& attributes, bool all);
  void negotiate(Object& object);

  // regions.cpp
  void manage_regions(Member& member, const Act& call, Act& answer);
  Region& region_of(const Member* owner, Handle region);
  void require_region(const Member& member, Verb verb, Handle region,
                      const std::vector<Handle>& dimensions);
  void require_pairs(const Member& member, Handle type, const Act& call);
  void commit(Handle handle, Handles& objects);
  void associate(const Member& member, Object& object, const Act& call);
  void dissociate(Object& object, Holding& holding, const Handles& regions);
  void erase_region(Handle handle);

  std::string name_;
  Fom fom_;
  TimeType time_type_;
  Surroundings around_;
  bool orders_resignations_;
  World world_;
  std::map<Connection, Member*> connections_;
  Timekeeper time_{world_, around_};
  RegionIndex index_;
  std::optional<Save> save_;
  std::optional<Restore> restore_;
  bool under_way_ = false;  // Somebody has advanced, or sent in timestamp order.
  Seconds now_ = 0;
  Management management_{*this};
};

}  // namespace tactus::protocols::hla
