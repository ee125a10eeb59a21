#include "protocols/hla/lookup.hpp"

#include <fmt/core.h>

namespace tactus::protocols::hla {

const Class& object_class(const Fom& fom, Handle type) {
  if (fom.objects.defines(type)) return fom.objects[type];
  throw Violation("ObjectClassNotDefined", fmt::format("no object class has the handle {}", type));
}

const Class& interaction_class(const Fom& fom, Handle type) {
  if (fom.interactions.defines(type)) return fom.interactions[type];
  throw Violation("InteractionClassNotDefined",
                  fmt::format("no interaction class has the handle {}", type));
}

void require_attribute(const Fom& fom, Handle type, Handle attribute) {
  if (object_class(fom, type).has(attribute)) return;
  throw Violation("AttributeNotDefined",
                  fmt::format(R"(class "{}" has no attribute with the handle {})",
                              fom.objects[type].path, attribute));
}

void require_parameter(const Fom& fom, Handle type, Handle parameter) {
  if (interaction_class(fom, type).has(parameter)) return;
  throw Violation("InteractionParameterNotDefined",
                  fmt::format(R"(class "{}" has no parameter with the handle {})",
                              fom.interactions[type].path, parameter));
}

const Dimension& dimension(const Fom& fom, Handle dimension) {
  if (dimension - 1 < fom.dimensions.size()) return fom.dimensions[dimension - 1];
  throw Violation("InvalidDimensionHandle",
                  fmt::format("no dimension has the handle {}", dimension));
}

Order to_order(std::uint64_t number) {
  if (number == 1 || number == 2) return static_cast<Order>(number);
  throw Violation("InvalidOrderType", fmt::format("{} is no order type", number));
}

Transport to_transport(std::uint64_t number) {
  if (number == 1 || number == 2) return static_cast<Transport>(number);
  throw Violation("InvalidTransportationType", fmt::format("{} is no transportation type", number));
}

void refuse_attribute(const char* exception, const Fom& fom, Handle attribute,
                      const std::string& holder, const char* cause) {
  throw Violation(exception, fmt::format(R"(attribute "{}" of "{}" {})",
                                         fom.objects.field(attribute).name, holder, cause));
}

void refuse_unknown_object(Handle object) {
  throw Violation("ObjectInstanceNotKnown",
                  fmt::format("this federate knows no object with the handle {}", object));
}

std::vector<std::pair<Handle, Handle>> pairs_of(const Act& act) {
  std::vector<std::pair<Handle, Handle>> pairs;
  for (std::size_t at = 0; at + 1 < act.handles.size(); at += 2)
    pairs.emplace_back(act.handles[at], act.handles[at + 1]);
  return pairs;
}

std::vector<std::string> names_of(const Values& values) {
  std::vector<std::string> names;
  for (const auto entry : values) names.emplace_back(entry.bytes);
  return names;
}

std::vector<Module> modules_of(const Values& values, std::size_t skipped) {
  std::vector<std::string> texts = names_of(values);
  std::vector<Module> modules;
  for (std::size_t at = skipped; at + 1 < texts.size(); at += 2)
    modules.push_back({std::move(texts[at]), std::move(texts[at + 1])});
  return modules;
}

void add_module(Values& values, const Module& module) {
  values.add(0, module.name);
  values.add(0, module.text);
}

}  // namespace tactus::protocols::hla
