#include "rti/federation/keys.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "protocols/sync/registry.hpp"

namespace tactus::rti {
namespace {

Key required(Key key) {
  key.required = true;
  return key;
}

Key holding(std::string name, Form form, Table inner, std::string_view meaning) {
  return {std::move(name), form, meaning, {}, false, inner};
}

Key integer_key(std::string name, std::uint64_t least, std::uint64_t most,
                std::string_view meaning) {
  return {std::move(name), Form::integer, meaning, {}, false, Table::top, least, most};
}

std::vector<Key> of_federation() {
  using enum Form;
  return {
      {"name", text, "The federation's name; by default the file's."},
      {"sync", choice, "The synchronization protocol.", protocols::protocol_names()},
      integer_key("seed", 0, std::numeric_limits<std::uint64_t>::max(),
                  "Seeds every random stream."),
      {"until", instant, "The last time to simulate, inclusive."},
      {"resolution", time, "The length of a tick."},
      integer_key("max_microsteps", 1, 1'000'000'000,
                  "A cycle that passes this many at one instant fails the run."),
      {"transport", choice, "How processes on one host talk.", {"auto", "shm", "ipc", "tcp"}},
      {"join_timeout", time, "How long the RTI and the federates wait for each other."},
      {"exit_timeout", time, "How long programs get to exit after a finished run."},
      {"start", instant, "The time of the first instant, or the date of time 0."},
      {"step", time, "The step of the time-stepped protocols."},
      {"lag", time, "The lag of bounded-lag."},
      integer_key("superstep_cap", 1, 1'000'000'000, "The most steps in a super-step."),
      integer_key("superstep_events", 1, 1'000'000'000,
                  "The events that a federate wants in a super-step."),
      {"routing", choice, "Whether events pass through the RTI.", {"rti", "direct"}},
      {"realtime", number, "Paces the run at this many simulated seconds a second."},
      {"elastic_scale", number, "The s of elastic; by default it is tuned."},
      {"warmup", time, "For this long, functions over time see nothing."},
      {"fom", texts, "The modules of the HLA object model."},
      {"fom_time_unit", time, "What a logical time of 1 stands for in HLA programs."},
      {"journal", boolean, "Keeps a journal, for restart, resume and replay."},
      {"checkpoint_period", time, "The least wall-clock time between two checkpoints."},
      {"heartbeat_timeout", time, "How long a peer may be silent; 0 is for ever."},
      {"stall_timeout", time, "Fails a run that makes no progress for this long."},
  };
}

std::vector<Key> of_federate() {
  using enum Form;
  return {
      required({"name", text, "Its name: letters, digits, _ and -."}),
      // In the order of FederateKind.
      {"kind",
       choice,
       "How it takes part.",
       {"native", "stdio", "fmu", "player", "recorder", "sumo", "spice"}},
      {"command", command, "The program to start, in the file's folder."},
      {"step", time, "Wakes it at each multiple of this time, and not by inputs."},
      {"lookahead", time, "The least and default delay of its sends to others."},
      {"inputs", inputs, "What it receives: local name = FEDERATE.TOPIC."},
      {"params", table, "Values given to its program."},
      integer_key("count", 1, kMostProcesses, "The number of its processes."),
      {"overrun", boolean, "Whether it may run a little past the stop."},
      {"offset", time, "Shifts its steps."},
      {"after", texts, "The federates whose values of the same instant it sees."},
      {"iterate", iteration, "Repeats an instant until values converge."},
      {"units", named_texts, "The unit of each topic, for a program that declares none."},
      {"joins", instant, R"(When it joins: a time, or "any".)"},
      {"optional", boolean, "Whether the run goes on without it."},
      {"sync", choice, "A protocol of its own.", protocols::protocol_names()},
      {"memory_limit", size, "Holds back speculation and senders, to stay below this size."},
      {"cancellation", choice, "When a rollback takes sends back.", {"aggressive", "lazy"}},
      {"risk", time, "How far ahead of the safe time its sends are let out."},
      integer_key("checkpoint_interval", 1, 1000, "The calls between two saved states."),
      {"counters", texts, "The attributes that never fall."},
      {"file", text, "What a kind with no program runs, plays or writes."},
      {"options", table, "The settings of such a kind."},
      {"rollback", choice, "Lets a program roll back by process snapshots.", {"fork"}},
      integer_key("restart", 0, 1'000'000,
                  "How often each of its processes is started again after a crash."),
      {"checkpoint", boolean, "Whether it writes checkpoints, if it can."},
      {"image", text, "The container image in which `tactus deploy` has it run."},
  };
}

std::vector<Key> of_function() {
  std::vector<Key> keys = of_federate();
  const std::vector<std::string> shared{"name", "kind", "command", "params", "count", "image"};
  std::erase_if(keys, [&](const Key& key) { return std::ranges::count(shared, key.name) == 0; });
  std::ranges::find(keys, "kind", &Key::name)->choices.resize(2);
  return keys;
}

std::map<Table, std::vector<Key>> all_definitions() {
  using enum Form;
  std::map<Table, std::vector<Key>> all;
  all[Table::top] = {
      holding("federation", section, Table::federation, "What holds for the whole run."),
      required(holding("federate", sections, Table::federate, "One simulator.")),
      holding("stop", section, Table::stop, "When the run stops."),
      {"measures", named_texts, "Expressions whose values are reported at the end."},
      holding("link", sections, Table::link, "What holds for one federate's sends to another."),
      holding("function", sections, Table::function, "A function of your own, for conditions."),
      holding("record", section, Table::record, "What is stored as the run goes."),
  };
  all[Table::federation] = of_federation();
  all[Table::federate] = of_federate();
  all[Table::function] = of_function();
  all[Table::stop] = {
      {"when", conditions, "The stop condition, or a table of named ones."},
      {"pause", texts, "Conditions at which the run pauses, as with --break."},
      {"check", choice, "At which instants it is tested.", {"exhaustive", "interval"}},
      {"every", time, "The time between two tests."},
      {"finish",
       choice,
       "Where the federates' own states end up.",
       {"dissociative", "retrospective", "prospective"}},
      {"evaluate", choice, "Who works out the condition.", {"sequential", "parallel"}},
      {"overlap", boolean, "Whether federates go on while it is tested."},
  };
  all[Table::record] = {
      {"attributes", texts, "Attributes, as in expressions."},
      {"topics", texts, "Topics, as in inputs."},
  };
  all[Table::link] = {
      required({"from", text, "The sender."}),
      required({"to", text, "The receiver."}),
      {"lookahead", time, "The least and default delay of these sends."},
      {"delay", time, "A time that the link adds to each."},
      {"jitter", time, "The most that it adds to that, at random."},
      {"loss", number, "The probability that it drops one."},
  };
  all[Table::input] = {
      required({"from", texts, "FEDERATE.TOPIC, or a list of those."}),
      {"unit", text, "The unit that it wants, for a program that declares none."},
      {"initial", anything, "Its value until one arrives."},
      {"reduce", choice, "Joins the last value of each sender.", {"sum", "mean", "min", "max"}},
  };
  all[Table::iterate] = {
      {"tolerance", number, "The change below which a value has converged."},
      integer_key("limit", 1, 1'000'000, "The most rounds at one instant."),
  };
  return all;
}

}  // namespace

const std::vector<Key>& definitions_of(Table table) {
  static const auto all = all_definitions();
  return all.at(table);
}

const Key* definition_of(Table table, std::string_view key) {
  for (const Key& each : definitions_of(table)) {
    if (each.name == key) return &each;
  }
  return nullptr;
}

std::vector<std::string> choices_of(Table table, std::string_view key) {
  const Key* definition = definition_of(table, key);
  return definition == nullptr ? std::vector<std::string>() : definition->choices;
}

std::vector<std::string> keys_of(Table table) {
  std::vector<std::string> names;
  for (const Key& key : definitions_of(table)) names.push_back(key.name);
  return names;
}

bool has_key(Table table, std::string_view key) { return definition_of(table, key) != nullptr; }

std::optional<Table> home_of(std::string_view key) {
  if (key == "name" || key == "sync") return Table::federation;
  for (const Table table :
       {Table::federate, Table::federation, Table::stop, Table::record, Table::link}) {
    if (has_key(table, key)) return table;
  }
  return std::nullopt;
}

std::string_view heading_of(Table table) {
  switch (table) {
    case Table::federation:
      return "[federation]";
    case Table::federate:
      return "[[federate]]";
    case Table::function:
      return "[[function]]";
    case Table::stop:
      return "[stop]";
    case Table::record:
      return "[record]";
    case Table::link:
      return "[[link]]";
    case Table::input:
      return "an input";
    case Table::iterate:
      return "iterate";
    case Table::top:
      break;
  }
  return "the top of the file";
}

}  // namespace tactus::rti
