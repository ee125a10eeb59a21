#include "rti/federation/kinds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "rti/federation/parameters.hpp"

namespace tactus::rti {
namespace {

const std::vector<std::string>& kind_names() {
  static const auto names = choices_of(Table::federate, "kind");
  return names;
}

std::string example_file(FederateKind kind) {
  const std::map<FederateKind, std::string> examples{{FederateKind::fmu, "model.fmu"},
                                                     {FederateKind::sumo, "city.sumocfg"},
                                                     {FederateKind::spice, "circuit.cir"}};
  return examples.contains(kind) ? examples.at(kind) : "values.csv";
}

void read_file(const Section& section, const Place& place, Federate& federate) {
  const std::string& kind = name_of(federate.kind);
  if (const Setting* command = section.find("command")) {
    section.reject(*command, fmt::format(R"(kind "{}" takes a file, and no command)", kind));
  }
  if (!section.attempted("file")) {
    section.report(place,
                   fmt::format(R"({} has kind "{}", so it needs a file, such as file = "{}".)",
                               section.label(), kind, example_file(federate.kind)));
  }
  const auto file = section.text("file");
  if (file && (file->empty() || file->find('\0') != std::string::npos)) {
    section.reject(*section.find("file"), "it names no file");
  }
  const Setting* options = section.table("options");
  for (Process& process : federate.processes) {
    process.file = expand_index(file.value_or(""), process.index);
    if (options != nullptr) process.options = encode_parameters(*options, process.index);
  }
}

void expect_command(const Section& section, const Place& place, const Federate& federate) {
  for (const char* key : {"file", "options"}) {
    if (const Setting* setting = section.find(key)) {
      section.reject(*setting, R"(it needs kind = "fmu", "player", "recorder", "sumo" or "spice". )"
                               "A program of your own takes params");
    }
  }
  if (federate.kind == FederateKind::stdio && !section.attempted("command")) {
    section.report(place, fmt::format(R"({} has kind "stdio", so it needs a command, such )"
                                      R"(as command = ["python3", "model.py"].)",
                                      section.label()));
  }
}

}  // namespace

const std::string& name_of(FederateKind kind) {
  return kind_names()[static_cast<std::size_t>(kind)];
}

void read_kind(const Section& section, const Place& place, Federate& federate) {
  const std::vector<std::string>& offered = kind_names();
  const auto kind = section.choice("kind");
  if (!kind && section.attempted("kind")) return;  // What else it needs is unknown.
  federate.kind = static_cast<FederateKind>(std::ranges::find(offered, kind.value_or("native")) -
                                            offered.begin());
  if (runs_a_file(federate.kind)) {
    read_file(section, place, federate);
  } else {
    expect_command(section, place, federate);
  }
  federate.forks = section.choice("rollback").has_value();
  if (federate.forks && federate.kind != FederateKind::native) {
    section.reject(
        *section.find("rollback"),
        fmt::format(R"(only a program that links the SDK can fork, and its kind is "{}")", *kind));
  }
}

}  // namespace tactus::rti
