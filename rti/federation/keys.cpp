#include "rti/federation/keys.hpp"

#include <algorithm>

namespace tactus::rti {

std::vector<std::string> keys_of(Table table) {
  switch (table) {
    case Table::federation:
      return {"name",           "sync",      "seed",         "until",       "resolution",
              "max_microsteps", "transport", "join_timeout", "exit_timeout"};
    case Table::federate:
      return {"name",   "kind",   "command", "step",   "lookahead",
              "inputs", "params", "count",   "overrun"};
    case Table::stop:
      return {"when"};
    case Table::top:
      break;
  }
  return {"federation", "federate", "stop", "measures"};
}

bool has_key(Table table, std::string_view key) {
  return std::ranges::count(keys_of(table), key) > 0;
}

std::optional<Table> home_of(std::string_view key) {
  for (const Table table : {Table::federation, Table::federate, Table::stop}) {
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
    case Table::stop:
      return "[stop]";
    case Table::top:
      break;
  }
  return "the top of the file";
}

}  // namespace tactus::rti
