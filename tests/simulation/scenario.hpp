// A federation and its models' habits, in terms that owe nothing to the product.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/simulation/formula.hpp"

namespace tactus::simulation {

// A tick is one second, so that integrals are whole numbers.
using Time = std::int64_t;
inline constexpr Time kForever = std::numeric_limits<Time>::max();

struct Moment {
  Time time = 0;
  int microstep = -1;  // That of start-up.

  friend auto operator<=>(const Moment&, const Moment&) = default;
};

// Inputs are not in the order of their names, which is the one that breaks ties.
inline constexpr std::array<std::string_view, 3> kInputs{"work", "alarm", "news"};
inline constexpr std::array<std::string_view, 2> kTopics{"out", "aside"};

// How a program waits.
enum class Pace : std::uint8_t { listening, deaf, changing, stepped };

// What the actors of one federate tend to do. Chances are in percent.
struct Habits {
  std::int64_t beats = 0;  // How often each acts of its own accord. It may be kForever.
  int fuel = 0;            // How many events it answers, besides one for each beat.
  int longest_pause = 1;   // Between beats.
  int longest_extra = 0;   // Of a send's delay, beyond the least allowed.
  int priorities = 0;      // They range from minus this to plus this.
  int timers = 0;          // The chance that an entity sets or cancels a timer on an event.
  Time timeout = 0;        // Added to a timer's delay.
  int resigning = 0;
  int failing = 0;
  int breaching = 0;           // Of its lookahead, or of its word.
  int defaults = 0;            // The chance that a send names no delay.
  int changing_lookahead = 0;  // In a call, as are the next two.
  int promising = 0;
  int promising_if_left_alone = 0;
  Time booking_from = kForever;  // From now on it sends only by appointment.
  Time fragile_from = 0;         // It neither fails nor breaches before this.
  Time echo_from = kForever;     // From now on every call sends with no delay.
  std::size_t padding = 0;       // Of half its payloads.
  std::size_t state_bytes = 0;   // What it claims that a snapshot weighs.
};

// The programs of a federate, or its entities of one type.
struct Species {
  int federate = 0;
  std::string type;  // Empty for programs.
  std::vector<int> inputs;
  std::vector<int> actors;  // By number.
};

struct Copy {
  int receiver = 0;
  int input = 0;
};

struct Actor {
  int federate = 0;
  int species = 0;
  int number = 0;
  int process = 0;  // Within its federate.
  std::optional<int> group;
  // An entity may create one more of its species, which is not among the species' `actors`.
  std::optional<int> child;
  bool created = false;
  std::array<std::vector<Copy>, kTopics.size()> audience;  // By topic.
};

struct Subscription {
  std::optional<int> reader;  // One replica, or else all the federate's actors with the input.
  int input = 0;
  int federate = 0;
  std::optional<int> replica;
  int topic = 0;
};

struct Federate {
  std::string name;
  int processes = 1;
  bool hosts_entities = false;
  Pace pace = Pace::listening;
  Time step = 0;
  Time lookahead = 0;
  bool can_roll_back = false;
  bool overrun = true;
  std::optional<Time> joins_at;
  std::map<int, Time> links;   // By receiving federate: a lookahead in place of its own.
  std::map<int, Time> delays;  // What some of those links add.
  std::vector<int> species;    // In the order of their declaration.
  std::vector<int> inputs;
  std::vector<Subscription> subscriptions;
  Habits habits;
};

// TOTAL is the sum of `seen` over the watched species, and PEAK the greatest `level` of the first.
struct StopRule {
  enum class Shape : std::uint8_t {
    none,
    total_reaches,     // TOTAL >= amount
    total_equals,      // TOTAL == amount
    peak_equals,       // PEAK == amount
    only_at_start,     // now <= start and TOTAL >= amount
    only_at,           // now == start + time and TOTAL >= amount
    clock_passes,      // now > start + time
    integral_reaches,  // integral(TOTAL) >= amount
    total_reached,     // ago(TOTAL, time) >= amount
  };

  Shape shape = Shape::none;
  std::int64_t amount = 0;
  Time time = 0;
  std::optional<Time> deadline;      // … or now >= deadline
  std::optional<Formula> formula{};  // A second condition.
  Time every = 0;
};

// The protocols' settings, none of which may change a result. 0 stands for the default.
struct Tuning {
  Time step = 0;
  Time lag = 0;
  int superstep_cap = 1000;
  int superstep_events = 200;
};

struct Scenario {
  std::uint64_t seed = 0;
  bool heavy = false;  // Its payloads are large, or its run is long.
  Time start = 0;
  Tuning tuning;
  std::vector<Federate> federates;  // Sorted by name.
  std::vector<Species> species;
  std::vector<Actor> actors;
  std::vector<int> watched;  // Species.
  StopRule stop;
  std::optional<Formula> measure;
  std::optional<Time> until;
  int max_microsteps = 10'000;

  // The file's least delay from one actor to another.
  Time lookahead(int sender, int receiver) const {
    const Federate& federate = federates[actors[sender].federate];
    const auto link = federate.links.find(actors[receiver].federate);
    return link == federate.links.end() ? federate.lookahead : link->second;
  }

  Time link_delay(int from_federate, int to_federate) const {
    const auto& delays = federates[from_federate].delays;
    return delays.contains(to_federate) ? delays.at(to_federate) : 0;
  }

  // "pump[0]" or "torus.server[3]".
  std::string name_of(int actor) const {
    if (actors[actor].created) return "the created entity " + std::to_string(actor);
    return name_of(species[actors[actor].species]) + "[" + std::to_string(actors[actor].number) +
           "]";
  }
  std::string name_of(const Species& each) const {
    return federates[each.federate].name + (each.type.empty() ? "" : "." + each.type);
  }
};

}  // namespace tactus::simulation
