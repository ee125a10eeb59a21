// What a process can say about its future sends, and the bound that follows for each of its links.
// The kinds of lookahead are those of Nicol, "Principles of Conservative Parallel Simulation".
#pragma once

#include <algorithm>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

// One direction between two processes.
struct Link {
  Rank peer = 0;
  Ticks lookahead{0};   // The file's: no delay on this link is ever less.
  bool direct = false;  // Its batches go around the RTI, which only counts them.
};

struct Appointment {
  Rank with = 0;
  Tag tag;
};

// Each part stays true whatever the process runs after giving it.
struct Outlook {
  // The least tag that it will run if nothing more arrives.
  Tag next = kNever;
  // An arrival below this tag can make it run, or roll back, before `next`.
  Tag listens_until = kNever;

  // Its least delay as of now, which may be above its links'.
  Ticks lookahead{0};
  // It sends nothing below this tag, whatever arrives.
  Tag quiet_until = kStartUp;
  // It sends nothing below this tag unless something more arrives.
  Tag conditional = kStartUp;
  // If so, it sends nothing below the appointment with each rank, and nothing at all to the others.
  bool by_appointment = false;
  std::vector<Appointment> appointments;  // Sorted by rank.
};

// The parts of an outlook that a protocol reads, besides the next tag and the links' lookaheads.
struct Kinds {
  bool unconditional = false;  // `lookahead` and `quiet_until`.
  bool conditional = false;
  bool appointments = false;
};

// The least tag at which a process can run or undo a call, if nothing arrives below `arrival`.
inline Tag earliest_call(const Outlook& outlook, Tag arrival) {
  return arrival < outlook.listens_until ? std::min(arrival, outlook.next) : outlook.next;
}

// The least tag that it can send over `link`, if nothing arrives below `arrival`.
inline Tag earliest_send(const Outlook& outlook, const Link& link, Tag arrival, Kinds kinds) {
  const Ticks delay = std::max(link.lookahead, kinds.unconditional ? outlook.lookahead : Ticks{0});
  Tag bound = add(earliest_call(outlook, arrival), delay);
  if (kinds.conditional) {
    // A call before the arrival may cut the lookahead, so only the link's counts from there.
    bound = std::max(bound, std::min(outlook.conditional, add(arrival, link.lookahead)));
  }
  if (kinds.unconditional) bound = std::max(bound, outlook.quiet_until);
  if (!kinds.appointments || !outlook.by_appointment) return bound;
  const auto found =
      std::ranges::lower_bound(outlook.appointments, link.peer, {}, &Appointment::with);
  if (found == outlook.appointments.end() || found->with != link.peer) return kNever;
  return std::max(bound, found->tag);
}

}  // namespace tactus::protocols
