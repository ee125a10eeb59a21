// The time management of IEEE 1516.1: the bounds that federates set each other, their queues of
// messages, and their grants.
#pragma once

#include <optional>

#include "protocols/hla/rti/surroundings.hpp"

namespace tactus::protocols::hla {

class Timekeeper {
 public:
  Timekeeper(World& world, Surroundings around) : world_(world), around_(around) {}

  // A call that its clock has passed.
  void take(Member& member, const Act& call);
  // In timestamp order if it was sent so and the receiver is constrained.
  void deliver(Member& to, Act&& message);
  // A message with no time, which is to follow all that `to` gets up to `time`.
  void deliver_at(Member& to, Act&& message, Ticks time);
  void retract(Member& sender, Stamp stamp);
  // Asks it to give up its lease, if it has one.
  void recall(Member& member);

  // Makes every grant that can be made. Takes time in proportion to the number of members.
  void settle();

  // Both are kNoBound if they are undefined.
  Tag galt(const Member& member) const { return bounds().galt_of(member); }
  Tag lits(const Member& member) const;
  // No federate that takes part in time will act before this. It is kEndOfTime if there is no
  // member.
  Ticks earliest() const;

  // No time above this is granted.
  void limit_to(Ticks last) { limit_ = last; }
  // Constrained federates stop short of this time, once they have all its messages.
  void stop_for_save(std::optional<Ticks> time) { save_at_ = time; }
  // As of the last `settle`.
  bool all_stand_at_save() const { return all_stand_at_save_; }

 private:
  struct Bounds {
    Tag least = kNoBound;
    const Member* holder = nullptr;  // Of the least.
    Tag for_holder = kNoBound;

    Tag galt_of(const Member& member) const { return &member == holder ? for_holder : least; }
  };

  Bounds bounds() const;
  bool start_regulation(Member& member);
  bool stands_at_save(Member& member, Tag galt);
  void try_grant(Member& member, Tag galt, bool may_lease);
  void grant(Member& member, Ticks time);
  void lease(Member& member, Advance last, Ticks from, Tag galt);
  void release_held(Member& member);
  void hand_over(Member& to, Ticks through, bool sends = true);
  void hand_over_unordered(Member& to, Act message);
  void expose(const Member& to, const Act& message);
  void sort(std::vector<Act>& messages) const;

  World& world_;
  Surroundings around_;
  Ticks limit_ = kEndOfTime;
  std::optional<Ticks> save_at_;
  bool all_stand_at_save_ = false;
};

}  // namespace tactus::protocols::hla
