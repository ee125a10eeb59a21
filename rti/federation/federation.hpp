// A federation as its file describes it, checked and with every default filled in.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "protocols/messages/payload.hpp"
#include "protocols/monitor/settings.hpp"
#include "protocols/sync/settings.hpp"
#include "protocols/termination/expression.hpp"
#include "protocols/time/resolution.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::protocols::hla {
struct Fom;
}

namespace tactus::rti {

// Where a setting was written: "plant.toml:14", or "--set tank.count=4".
using Origin = std::string;

// One or more mistakes in the call or the file, one a line, each as "ORIGIN: cause".
class Mistake : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// FEDERATE.TOPIC, or FEDERATE[INDEX].TOPIC for one replica.
struct Source {
  std::string federate;
  std::optional<std::uint32_t> index;
  std::string topic;
  Origin origin;
};

struct Input {
  std::string name;
  std::vector<Source> sources;
  Origin origin;
  std::string unit{};  // For a program that declares none.
  std::optional<protocols::Payload> initial{};
  protocols::Reduction reduction = protocols::Reduction::none;
};

struct Parameter {
  std::string name;
  protocols::Payload value;
  Origin origin;
};

// One of a federate's `count` processes, with {index} expanded.
struct Process {
  std::string name;  // "tank", or "tank[3]" if the count is above 1.
  std::uint32_t index = 0;
  // The words to execute: empty if the file gives none, and {"/bin/sh", "-c", …} for a string that
  // needs a shell.
  std::vector<std::string> command;
  std::vector<Input> inputs;          // Sorted by name.
  std::vector<Parameter> parameters;  // Sorted by name.
  // For the kinds that need no program of the user's.
  std::string file;
  std::vector<Parameter> options;
};

enum class FederateKind : std::uint8_t { native, stdio, fmu, player, recorder, sumo, spice };

struct Counter {
  std::string name;  // "served", or with a type of entity "server.served".
  Origin origin;
};

// The federate that stands for all HLA programs, in a federation with a FOM. It has no process.
inline constexpr const char* kGateway = "hla";

struct Federate {
  std::string name;
  FederateKind kind = FederateKind::native;
  protocols::Ticks step{0};  // 0 if there is none.
  protocols::Ticks lookahead{0};
  bool overrun = true;
  std::vector<Process> processes;
  Origin origin;  // Of its name.

  protocols::Ticks offset{0};         // Of its steps.
  std::int32_t phase = 0;             // One more than the greatest of those that it comes `after`.
  std::uint32_t iteration_limit = 0;  // 0 if it does not iterate.
  double iteration_tolerance = 0;
  std::map<std::string, std::string> units;  // By topic, for a program that declares none.
  // Set if it joins late: its time, or kEndOfTime for whenever it comes.
  std::optional<protocols::Ticks> joins_at;
  bool optional = false;
  std::string sync;  // Empty for the federation's.
  protocols::Optimism optimism;
  bool forks = false;
  std::vector<Counter> counters;
  bool function = false;  // It is a [[function]], and its processes are workers.
  bool gateway = false;
  std::uint32_t restart = 0;  // How often each of its processes may be started again.
  bool checkpoint = true;     // If it can.
  std::string image;          // Empty for the deployment's.

  bool can_link_directly() const { return !joins_at && !optional && !function && !gateway; }

  std::map<std::string, Origin> origins;  // Of its keys, and of each "units.TOPIC".
  const Origin& origin_of(const std::string& key) const {
    const auto found = origins.find(key);
    return found == origins.end() ? origin : found->second;
  }
};

// What holds for all sends from one federate to another.
struct LinkSetting {
  std::string from;
  std::string to;
  protocols::Ticks lookahead{0};  // In place of the sender's own.
  Origin origin;
  protocols::Channel channel{};
};

struct NamedExpression {
  std::string name;  // Empty for a stop condition that has none.
  protocols::Expression expression;
  Origin origin;
};

enum class Transport : std::uint8_t { automatic, shm, ipc, tcp };

struct Federation {
  std::filesystem::path folder;  // Absolute; commands run in it.
  std::string name;              // By default the file's name less ".toml".
  std::string sync = "auto";
  std::uint64_t seed = 1;
  protocols::Resolution resolution;
  std::optional<protocols::Ticks> until;
  std::int32_t max_microsteps = 10'000;
  Transport transport = Transport::automatic;
  double join_timeout = 30;       // Seconds on the wall clock.
  double exit_timeout = 10;       // Seconds on the wall clock.
  double heartbeat_timeout = 30;  // The same; 0 if silence is never taken for death.
  double stall_timeout = 0;       // The same; 0 if there is none.
  bool journal = false;
  double checkpoint_period = 10;            // Seconds on the wall clock.
  std::vector<Federate> federates;          // Sorted by name.
  std::vector<NamedExpression> conditions;  // In the file's order.
  std::vector<NamedExpression> pauses;      // The same for those to pause at.
  protocols::StopSettings stop;
  std::vector<std::string> functions;  // As expressions number them. Each is among the federates.
  protocols::SyncSettings sync_settings;
  bool direct_routing = false;
  double realtime = 0;             // Simulated seconds a second, or 0 for as fast as possible.
  protocols::Ticks start_time{0};  // The time of the run's first instant.
  std::string start_date;          // The date of time 0 as in RFC 3339, or empty.
  // With those that `after` and iteration imply; one for each pair.
  std::vector<LinkSetting> links;
  std::vector<NamedExpression> measures;  // In the file's order.
  protocols::Ticks warmup{0};
  std::vector<NamedExpression> recorded_attributes;  // Each is one attribute.
  std::vector<Source> recorded_topics;
  std::shared_ptr<const protocols::hla::Fom> fom;  // Null if it has no HLA programs.
  Origin fom_origin;
  protocols::Decimal fom_time_unit{1, 0};  // What a logical time of 1 stands for.
  std::string text;                        // The file with the command line's values, as TOML.
};

}  // namespace tactus::rti
