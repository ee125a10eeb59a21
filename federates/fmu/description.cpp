#include "description.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

#include "fault.hpp"
#include "units.hpp"
#include "wording.hpp"
#include "xml.hpp"

namespace tactus::fmu {
namespace {

using Node = pugi::xml_node;

std::optional<Kind> kind_of(std::string_view tag, int version) {
  if (tag == "Enumeration") return version == 2 ? Kind::int32 : Kind::int64;
  if (tag == "Boolean") return Kind::boolean;
  if (tag == "String") return Kind::string;
  static const std::map<std::string_view, Kind> two{{"Real", Kind::float64},
                                                    {"Integer", Kind::int32}};
  static const std::map<std::string_view, Kind> three{
      {"Float32", Kind::float32}, {"Float64", Kind::float64}, {"Int8", Kind::int8},
      {"UInt8", Kind::uint8},     {"Int16", Kind::int16},     {"UInt16", Kind::uint16},
      {"Int32", Kind::int32},     {"UInt32", Kind::uint32},   {"Int64", Kind::int64},
      {"UInt64", Kind::uint64},   {"Binary", Kind::binary},   {"Clock", Kind::clock}};
  const auto& kinds = version == 2 ? two : three;
  const auto found = kinds.find(tag);
  return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

class VariableReader {
 public:
  VariableReader(const Xml& xml, Description& description)
      : xml_(xml), units_(xml), description_(description) {
    for (const Node type : xml.root().child("TypeDefinitions").children()) {
      types_.emplace(type.attribute("name").value(), typed_part(type));
    }
  }

  void read_all() {
    const Node list = xml_.root().child("ModelVariables");
    if (!list) xml_.reject(xml_.root(), "there is no <ModelVariables>");
    for (const Node node : list.children()) {
      if (node.type() == pugi::node_element && description_.version == 3) {
        by_reference_.emplace(reference_of(node), node);
      }
    }
    for (const Node node : list.children()) {
      if (node.type() != pugi::node_element) continue;
      Variable variable = read(node);
      add(node, variable);
      variable.is_alias = true;
      for (const Node alias : node.children("Alias")) add(alias, variable);
    }
  }

 private:
  // FMI 2 keeps what belongs to a type in a child element.
  Node typed_part(Node node) const {
    if (description_.version == 3) return node;
    return node.find_child([](Node child) { return kind_of(child.name(), 2).has_value(); });
  }

  Reference reference_of(Node node) const {
    xml_.required(node, "valueReference");
    return *xml_.number<Reference>(node, "valueReference");
  }

  void add(Node node, Variable variable) {
    variable.name = xml_.required(node, "name");
    if (!description_.by_name.emplace(variable.name, description_.variables.size()).second) {
      xml_.reject(node, "two variables are called " + in_quotes(variable.name));
    }
    description_.variables.push_back(std::move(variable));
  }

  Variable read(Node node) const {
    const Node typed = typed_part(node);
    const auto kind = kind_of(typed.name(), description_.version);
    if (!kind) xml_.reject(node, in_quotes(Xml::word(node, "name")) + " has no known type");
    Variable variable;
    variable.kind = *kind;
    variable.reference = reference_of(node);
    read_role(node, variable);
    variable.has_start = !typed.attribute("start").empty() || !node.child("Start").empty() ||
                         variable.causality == Causality::parameter;

    const Node declared = declared_type(typed);
    const auto owner = [&](const char* name) { return typed.attribute(name) ? typed : declared; };
    variable.unit = units_.spelling(owner("unit").attribute("unit").value(),
                                    xml_.flag(owner("relativeQuantity"), "relativeQuantity"));
    variable.min = xml_.number<double>(owner("min"), "min");
    variable.max = xml_.number<double>(owner("max"), "max");
    for (const Node item : declared.children("Item")) {
      variable.items[xml_.required(item, "name")] =
          xml_.number<std::int64_t>(item, "value").value_or(0);
    }
    for (const Node each : node.children("Dimension")) {
      variable.dimensions.push_back(read_dimension(each));
    }
    if (variable.kind == Kind::clock) {
      read_clock(owner, variable);
    } else {
      std::istringstream clocks(node.attribute("clocks").value());
      for (Reference clock = 0; clocks >> clock;) variable.clocks.push_back(clock);
    }
    return variable;
  }

  Node declared_type(Node typed) const {
    const std::string name = typed.attribute("declaredType").value();
    if (name.empty()) return {};
    const auto found = types_.find(name);
    if (found == types_.end())
      xml_.reject(typed, "the type " + in_quotes(name) + " is not defined");
    return found->second;
  }

  void read_role(Node node, Variable& variable) const {
    variable.causality = xml_.choice(node, "causality", Causality::local,
                                     {{"parameter", Causality::parameter},
                                      {"structuralParameter", Causality::structural},
                                      {"calculatedParameter", Causality::calculated},
                                      {"input", Causality::input},
                                      {"output", Causality::output},
                                      {"local", Causality::local},
                                      {"independent", Causality::independent}});
    const bool is_float = variable.kind == Kind::float32 || variable.kind == Kind::float64;
    Variability usual = is_float ? Variability::continuous : Variability::discrete;
    if (variable.causality <= Causality::calculated) usual = Variability::fixed;
    variable.variability = xml_.choice(node, "variability", usual,
                                       {{"constant", Variability::constant},
                                        {"fixed", Variability::fixed},
                                        {"tunable", Variability::tunable},
                                        {"discrete", Variability::discrete},
                                        {"continuous", Variability::continuous}});
  }

  Dimension read_dimension(Node node) const {
    if (const auto size = xml_.number<std::uint64_t>(node, "start")) return {*size, {}};
    const Reference reference = reference_of(node);
    const auto found = by_reference_.find(reference);
    if (found == by_reference_.end()) xml_.reject(node, "<Dimension> refers to no variable");
    xml_.required(found->second, "start");
    return {*xml_.number<std::uint64_t>(found->second, "start"), reference};
  }

  template <class Owner>
  void read_clock(const Owner& owner, Variable& clock) const {
    clock.cadence =
        xml_.choice(owner("intervalVariability"), "intervalVariability", Cadence::triggered,
                    {{"triggered", Cadence::triggered},
                     {"constant", Cadence::constant},
                     {"fixed", Cadence::fixed},
                     {"tunable", Cadence::tunable},
                     {"changing", Cadence::changing},
                     {"countdown", Cadence::countdown}});
    const auto number = [&](const char* name) { return xml_.number<double>(owner(name), name); };
    const auto seconds = [&](const char* as_decimal, const char* as_counter) {
      const auto counter = number(as_counter);
      const auto resolution = number("resolution");
      return counter && resolution > 0 ? *counter / *resolution : number(as_decimal);
    };
    clock.interval = seconds("intervalDecimal", "intervalCounter");
    clock.shift = seconds("shiftDecimal", "shiftCounter").value_or(0);
  }

  const Xml& xml_;
  Units units_;
  Description& description_;
  std::map<std::string, Node> types_;
  std::map<Reference, Node> by_reference_;
};

int read_version(const Xml& xml) {
  if (std::string_view(xml.root().name()) != "fmiModelDescription") {
    xml.reject(xml.root(), "the top element is not <fmiModelDescription>");
  }
  xml.required(xml.root(), "fmiVersion");
  const std::string_view version = Xml::word(xml.root(), "fmiVersion");
  const std::string_view major = version.substr(0, version.find('.'));
  if (major == "2" || major == "3") return major == "2" ? 2 : 3;
  throw Fault("it is for FMI " + std::string(version) + ". Export it for FMI 2.0 or 3.0");
}

Node co_simulation(Node root) {
  if (const Node node = root.child("CoSimulation")) return node;
  std::string has = root.child("ModelExchange") ? "model exchange" : "";
  if (root.child("ScheduledExecution")) {
    has.append(has.empty() ? "" : " and ").append("scheduled execution");
  }
  throw Fault((has.empty() ? "it has no interface" : "it has only " + has) +
              ". Export it for co-simulation");
}

}  // namespace

std::size_t Variable::size() const {
  constexpr double kMost = 1 << 25;  // Doubles in the largest value that can be sent.
  double size = 1;
  for (const Dimension& dimension : dimensions) size *= static_cast<double>(dimension.size);
  if (!(size <= kMost)) throw Fault(in_quotes(name) + " has more than 2^25 elements");
  return static_cast<std::size_t>(size);
}

const Variable* Description::find(const std::string& name) const {
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : &variables[found->second];
}

void Description::resize(Reference parameter, std::uint64_t size) {
  for (Variable& variable : variables) {
    for (Dimension& dimension : variable.dimensions) {
      if (dimension.set_by == parameter) dimension.size = size;
    }
  }
}

Description read_description(const std::filesystem::path& folder) {
  const Xml xml(folder / "modelDescription.xml");
  Description description;
  description.version = read_version(xml);
  const bool is_two = description.version == 2;
  const Node root = xml.root();
  const Node interface = co_simulation(root);
  description.token = root.attribute(is_two ? "guid" : "instantiationToken").value();
  description.identifier = xml.required(interface, "modelIdentifier");
  if (description.identifier.find('/') != std::string::npos) {
    xml.reject(interface, "modelIdentifier must be a name, and not a path");
  }
  description.can_save_state =
      xml.flag(interface, is_two ? "canGetAndSetFMUstate" : "canGetAndSetFMUState");
  description.can_serialize_state =
      description.can_save_state &&
      xml.flag(interface, is_two ? "canSerializeFMUstate" : "canSerializeFMUState");
  description.can_vary_step = xml.flag(interface, "canHandleVariableCommunicationStepSize");
  description.has_event_mode = !is_two && xml.flag(interface, "hasEventMode");

  const Node experiment = root.child("DefaultExperiment");
  description.tolerance = xml.number<double>(experiment, "tolerance");
  description.step = xml.number<double>(experiment, "stepSize");
  if (!(description.step > 0)) {
    description.step = xml.number<double>(interface, "fixedInternalStepSize");
  }
  if (!(description.step > 0)) description.step.reset();
  for (const Node category : root.child("LogCategories").children("Category")) {
    description.log_categories.emplace_back(category.attribute("name").value());
  }
  VariableReader(xml, description).read_all();
  return description;
}

}  // namespace tactus::fmu
