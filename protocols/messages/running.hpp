// The messages that advance time: a federate's requests and the RTI's grants.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/messages/outlook.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/messages/watching.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

enum class Certainty : std::uint8_t {
  final,
  speculative,  // Its sender may yet retract it.
  retraction,   // An anti-message: it takes back the speculative item with the same header.
};

// The header of an event on its way between processes.
struct Item {
  Tag tag;
  Id sender;
  Sequence sequence{};
  Id receiver;
  std::uint32_t input = 0;
  std::int32_t priority = 0;
  std::uint32_t size = 0;
  PayloadType type = PayloadType::null;
  Certainty certainty = Certainty::final;
};

// What one process sends another in one go. Links keep their order, and count their batches. Of one
// that takes a direct link, the RTI gets and passes on only the header: a batch with no items.
struct Batch {
  Rank peer = 0;  // The receiver in a request or parcel, the sender in a grant.
  Tag least = kNever;
  std::vector<Item> items;
  std::string payloads;      // End to end, in the order of the items.
  std::vector<Tag> calls{};  // For a journal: the call that sent each item.

  // Short of this, one more payload still fits in a Cap'n Proto blob.
  bool full() const { return payloads.size() > std::size_t{64} << 20; }
};

// How many batches have come over one link so far.
struct Receipt {
  Rank from = 0;
  std::uint64_t batches = 0;
};

// An error of a model, which counts only if no earlier instant stops the run.
struct Fault {
  Tag tag;
  Id who;
  std::string message;
  bool runaway = false;  // The call was past max_microsteps.

  bool precedes(const Fault& other) const {
    return tag != other.tag ? tag < other.tag : who < other.who;
  }
};

// One delivery, for comparing runs.
struct Delivery {
  Tag call;
  Id receiver;
  std::uint64_t position = 0;
  Tag tag;
  Id sender;
  std::string input;
  std::uint64_t payload_hash = 0;
  Payload payload_start;
};

// What the calls committed since the last request have produced. Nothing here is ever taken back.
struct Committed {
  std::vector<Change> changes;
  std::vector<Ticks> instants;  // Only if Start::report_instants.
  std::vector<Delivery> deliveries;
  std::optional<Fault> fault;
  Ticks last_ran = kBeforeTime;
  Ticks last_spun = kBeforeTime;  // The last instant in which it passed half of max_microsteps.
  bool resigned = false;
  std::vector<Publication> publications;

  // Changes that were kept until asked for. Of those in decided instants, only the outcome.
  std::vector<Change> kept;
  Ticks kept_from = kEndOfTime;  // The instant of the first that it still keeps.
  std::optional<Stretch> stretch;

  // The greatest tag that has committed. With a journal, so has every call up to it.
  Tag through = kStartUp;
};

// A federate's prediction for the next super-step.
struct Forecast {
  double steps = 0;
  double coverage = 0;  // The share of the last one's steps in which it had work.
  bool poisson =
      false;  // The events fitted a Poisson distribution. If not, the estimate is linear.
};

// What a process has done so far. Protocols are chosen and tuned by it.
struct Effort {
  std::uint64_t committed = 0;  // Calls, as is the next.
  std::uint64_t undone = 0;
  Seconds busy = 0;  // In calls.
  Seconds paused = 0;
  std::uint64_t queued = 0;  // The events that wait in it.
};

// What a process does after a request.
enum class Stance : std::uint8_t {
  running,
  pausing,  // It puts off a call that it may run, for longer the greater its error potential.
  waiting,  // It does nothing until a grant or a parcel comes.
};

struct Request {
  std::uint64_t grants_seen = 0;
  Outlook outlook;
  Tag latest = kStartUp;     // The greatest tag that it has run.
  Tag uncommitted = kNever;  // The least tag that it has run and may yet undo.
  Tag withheld = kNever;     // The least tag that it has sent and not yet let out.
  // It has too much output that the stop condition has not passed, and rests until this instant is
  // decided.
  Ticks needs_decided = kBeforeTime;
  Stance stance = Stance::running;
  bool saturated = false;  // It may speculate no further.
  std::optional<Forecast> forecast;
  std::vector<Receipt> receipts;
  std::vector<Batch> batches;
  Committed committed;
  Effort effort;
  Ticks first_action = kEndOfTime;  // The instant of its earliest side effect that is not yet done.
  std::vector<Change> preview;      // Only if Start::previews.
};

// How a process that speculates holds itself back (Srinivasan and Reynolds, "Elastic Time").
enum class Restraint : std::uint8_t {
  none,
  elastic,  // It waits for `scale` times the distance from the floor to its next call.
  zeta,     // It waits for up to the length of a call, by the distance to its last one.
};

// How far a federate may run. All bounds are exclusive.
struct Permit {
  // Nothing below it will arrive or be retracted, so calls below it are final.
  Tag horizon = kStartUp;
  // From the horizon up to this, it may run calls that it can undo.
  Tag limit = kStartUp;
  // Null messages may raise the horizon up to this.
  Tag ceiling = kStartUp;
  // The horizon holds only until the federate sends to another process: it then falls to just
  // after the tag sent.
  bool conditional = false;
  // What a call sends to another process waits until the call commits, and no call that may be
  // undone passes the least tag that waits.
  bool risk_free = false;
  // The horizon ends a super-step, and the answer bears a forecast.
  bool survey = false;

  Restraint restraint = Restraint::none;
  Ticks floor{0};     // Where error potential is measured from.
  Seconds scale = 0;  // For each tick of it.

  // In ticks, for a process that has run up to `last` and would go on at `next`.
  std::int64_t error_potential(Tag last, Tag next) const {
    const Tag subject = restraint == Restraint::zeta ? last : next;
    return subject.time > floor ? count(distance(floor, subject.time)) : 0;
  }
};

struct Grant {
  std::optional<Permit> permit;  // Replaces the last one. None if the grant only brings events.
  Ticks decided = kBeforeTime;   // The run does not stop before this instant.
  std::vector<Batch> batches;
  std::vector<Rank> departed;  // Direct successors that have resigned.
  bool details = false;  // From now on, requests bring the changes that are kept until asked for.
  bool save = false;     // It is to send a checkpoint before its next request.
};

// What goes over a direct link: a batch, a promise, or both. A null message is a promise alone.
struct Parcel {
  Rank from = 0;
  std::uint64_t key = 0;
  Batch batch;
  Tag promise = kStartUp;  // Nothing that follows on the link is below it.
};

// A frame of a direct link whose own connection does not work. The RTI passes it on unread.
struct Detour {
  Rank peer = 0;      // Whom it is for on its way to the RTI, and whom it is from after that.
  bool back = false;  // It goes from the link's receiver to its sender.
  std::string frame;
};

}  // namespace tactus::protocols
