#include "rti/federation/keys.hpp"

#include <algorithm>

namespace tactus::rti {

std::vector<std::string> keys_of(Table table) {
  switch (table) {
    case Table::federation:
      return {"name",
              "sync",
              "seed",
              "until",
              "resolution",
              "max_microsteps",
              "transport",
              "join_timeout",
              "exit_timeout",
              "start",
              "step",
              "lag",
              "superstep_cap",
              "superstep_events",
              "routing",
              "realtime",
              "elastic_scale",
              "warmup",
              "fom",
              "fom_time_unit",
              "journal",
              "checkpoint_period",
              "heartbeat_timeout",
              "stall_timeout"};
    case Table::federate:
      return {"name",      "kind",         "command",      "step",     "lookahead",
              "inputs",    "params",       "count",        "overrun",  "offset",
              "after",     "iterate",      "units",        "joins",    "optional",
              "sync",      "memory_limit", "cancellation", "risk",     "checkpoint_interval",
              "counters",  "file",         "options",      "rollback", "restart",
              "checkpoint"};
    case Table::function:
      return {"name", "kind", "command", "params", "count"};
    case Table::stop:
      return {"when", "check", "every", "finish", "evaluate", "overlap"};
    case Table::record:
      return {"attributes", "topics"};
    case Table::link:
      return {"from", "to", "lookahead", "delay", "jitter", "loss"};
    case Table::input:
      return {"from", "unit", "initial", "reduce"};
    case Table::iterate:
      return {"tolerance", "limit"};
    case Table::top:
      break;
  }
  return {"federation", "federate", "stop", "measures", "link", "function", "record"};
}

bool has_key(Table table, std::string_view key) {
  return std::ranges::count(keys_of(table), key) > 0;
}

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
