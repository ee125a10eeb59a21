// The messages that bring a federation to its start. schemas/wire.capnp tells their order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/id.hpp"
#include "protocols/messages/outlook.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/messages/watching.hpp"
#include "protocols/time/resolution.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols {

inline constexpr std::uint32_t kWireVersion = 1;

// The first message of a federate, which gives its one name, or of a launcher, which gives those
// of the processes that it is about to start.
struct Hello {
  std::uint32_t version = kWireVersion;
  std::vector<std::string> names;
  bool launcher = false;
  std::string federation;  // Checked unless empty.
  std::string token;       // Must be the run's.
  bool hla = false;        // It is an HLA ambassador, and needs a name only in the run of a file.
  bool observer = false;   // It gives orders, and has no name.
  bool wants_lane = false;
};

// The RTI would go on through shared memory. The wire answers it, and passes it to nobody.
struct LaneOffer {
  std::uint64_t door = 0;
};

struct Refusal {
  std::string reason;
};

struct Parameter {
  std::string name;
  Payload value;
  std::string origin;
};

// How the last values from an input's senders become one.
enum class Reduction : std::uint8_t { none, sum, mean, min, max };

struct InputSetting {
  std::string name;
  std::optional<Payload> initial;
  Reduction reduction = Reduction::none;
};

// How a process speculates. None of it changes a result.
struct Optimism {
  std::uint64_t memory_limit = 0;         // Of resident bytes; 0 if there is none.
  Ticks risk = kEndOfTime;                // Calls this far above the horizon withhold their sends.
  std::uint32_t checkpoint_interval = 0;  // In calls of one actor; 0 if it adapts.
  bool lazy_cancellation = false;
};

// What the file says about one process.
struct Welcome {
  std::string federate;
  std::string origin;
  std::uint32_t index = 0;
  std::uint32_t count = 1;
  std::uint64_t seed = 0;
  Decimal tick{1, -9};
  Ticks step{0};
  Ticks lookahead{0};
  std::vector<Parameter> parameters;
  std::vector<InputSetting> inputs;
  Ticks offset{0};         // Of its steps.
  std::int32_t phase = 0;  // The microstep of its wake-ups, which puts it after others.
  // The most calls in one instant while values converge; 0 if it does not iterate.
  std::uint32_t iteration_limit = 0;
  double iteration_tolerance = 0;
  Ticks start_time{0};     // The time of the run's first instant.
  std::string start_date;  // The date of time 0 as in RFC 3339, or empty.
  bool direct = false;     // It must open an inbox for direct links.
  bool optional = false;   // It may leave without a word.
  Optimism optimism;
  bool function = false;  // It is a worker of a [[function]], and takes no part in time.
  std::string file;
  std::vector<Parameter> options;
  std::vector<std::string> wanted;  // Those of its federate's names that the file reads, sorted.
  Ticks until = kEndOfTime;
  bool forks = false;     // It rolls back by snapshots of its process.
  bool restarts = false;  // It is started again if it crashes.
};

// A mistake in the file that only the federate can see, such as a bad parameter.
struct Complaint {
  std::string message;
};

struct Port {
  std::string name;
  std::string unit;

  friend bool operator==(const Port&, const Port&) = default;
};

struct EntityType {
  std::string name;
  std::uint64_t count = 0;
  std::vector<std::string> inputs;
  std::vector<std::string> attributes;
  bool creatable = false;
  // Those of its attributes that are a number in every entity from start-up on.
  std::vector<std::string> numbers{};

  friend bool operator==(const EntityType&, const EntityType&) = default;
};

// Where a process takes direct links.
struct Inbox {
  std::string address;
  std::uint64_t door = 0;  // At which it hands out lanes, unless this is 0.

  friend bool operator==(const Inbox&, const Inbox&) = default;
};

// What a process offers and wants. It hosts entities if it declares a type, else one program.
struct Declaration {
  bool can_roll_back = false;
  bool late_outputs = false;  // It may use topics and attributes that it does not list.
  std::vector<Port> inputs;
  std::vector<Port> topics;
  std::vector<std::string> attributes;
  std::vector<EntityType> entity_types;
  std::uint64_t placement = 0;  // A hash, equal in all the processes of an entity model.
  Inbox inbox;
  std::uint64_t resident = 0;  // The bytes of memory that it has by now.
  bool can_checkpoint = false;
  bool bystander = false;  // Not on the wire: the RTI says it for an HLA program.

  friend bool operator==(const Declaration&, const Declaration&) = default;
};

// Where one copy of a send goes. The receiver is in one of the ranks; each is sent the copy.
struct Target {
  Id receiver;
  std::uint32_t input = 0;
  Rank first_rank = 0;
  std::uint32_t ranks = 1;
  std::uint32_t channel = 0;         // Counts Start::channels from 1; 0 for a perfect link.
  std::optional<Ticks> lookahead{};  // The link's, if it has one of its own.
};

// What a link does to each copy that crosses it.
struct Channel {
  Ticks delay{0};
  Ticks jitter{0};  // The most that is added to the delay.
  double loss = 0;

  friend bool operator==(const Channel&, const Channel&) = default;
};

struct Route {
  std::string topic;
  std::vector<Target> targets;
};

// A change of unit for what the senders of one kind send to one input: value x scale + offset.
struct Conversion {
  std::uint32_t input = 0;
  std::uint32_t kind = 0;
  double scale = 1;
  double offset = 0;
};

struct DirectLink {
  Link link;
  Inbox inbox;
};

inline constexpr std::uint64_t kUsualBacklog = std::uint64_t{8} << 20;

// All that a process needs to know of the others.
struct Start {
  Rank rank = 0;
  std::vector<Kind> kinds;
  std::vector<std::string> inputs;  // Its own federate's, sorted. Targets index these.
  std::vector<Route> routes;
  std::vector<Watch> watches;
  std::int32_t max_microsteps = 0;
  bool digest = false;
  bool trace = false;
  bool report_instants = false;
  Ticks time{0};  // Of its start-up, which is later than 0 if it joins late.
  std::vector<Conversion> conversions;

  std::vector<DirectLink> direct_successors;
  std::vector<Rank> direct_predecessors;
  std::uint64_t link_key = 0;  // Every parcel of this run bears it.

  // The federate halves of the protocols.
  bool null_messages = false;
  Ticks forecast_step{0};  // 0 if no forecasts are asked for.
  std::uint32_t forecast_events = 0;

  // The most bytes of output that it may have ahead of the slowest member.
  std::uint64_t backlog = kUsualBacklog;

  std::vector<Term> terms;
  bool previews = false;       // Its requests show what its uncommitted calls have set.
  bool retrospective = false;  // If it can roll back, it goes back to the stop when the run ends.

  std::vector<Channel> channels;

  bool journal = false;     // Its batches name their calls, and it makes no request within a tag.
  bool catches_up = false;  // After its start-up it waits for recaps.

  // The names of its direct predecessors, and then of its direct successors.
  std::vector<std::string> direct_names{};
};

}  // namespace tactus::protocols
