#include "rti/termination/slots.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/spelling.hpp"

namespace tactus::rti {
namespace {

using protocols::Binding;
using protocols::ExpressionError;
using protocols::Kind;
using protocols::Reference;
using protocols::Watch;

bool has(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

std::uint32_t find_kind(const std::vector<Kind>& kinds, const Reference& reference) {
  std::vector<std::uint32_t> found;
  std::vector<std::string> known;
  for (std::uint32_t index = 0; index < kinds.size(); ++index) {
    const Kind& kind = kinds[index];
    if (reference.kind == full_name(kind)) return index;
    if (reference.kind == kind.entity_type) found.push_back(index);
    known.push_back(kind.entity_type.empty() ? kind.federate : kind.entity_type);
  }
  if (found.size() == 1) return found.front();
  if (!found.empty()) {
    throw ExpressionError(fmt::format(R"(several federates have entities of type "{}". Write "{}")",
                                      reference.kind, full_name(kinds[found.front()])),
                          reference.column);
  }
  const auto host = std::ranges::find(kinds, reference.kind, &Kind::federate);
  if (host == kinds.end()) unknown_kind(reference, known);
  throw ExpressionError(
      fmt::format(
          R"(federate "{}" hosts entities and has no attributes itself. Did you mean "{}.{}"?)",
          reference.kind, host->entity_type, reference.name),
      reference.column);
}

}  // namespace

bool is_built_in(const std::string& attribute) {
  return attribute == "local_clock" || attribute == "messages_received";
}

bool is_counter(const Federate& federate, const std::string& entity_type,
                const std::string& attribute) {
  const std::string stem = entity_type.empty() ? federate.name : entity_type;
  return std::ranges::any_of(federate.counters, [&](const Counter& counter) {
    return counter.name == attribute || counter.name == stem + "." + attribute;
  });
}

std::string full_name(const Kind& kind) {
  return kind.entity_type.empty() ? kind.federate : kind.federate + "." + kind.entity_type;
}

void unknown_kind(const Reference& reference, const std::vector<std::string>& known) {
  throw ExpressionError(fmt::format(R"("{}" is no federate and no type of entity.{})",
                                    reference.kind, formats::did_you_mean(reference.kind, known)),
                        reference.column);
}

const Federate& SlotTable::federate_of(const Kind& kind) const {
  return *std::ranges::find(census_.roster().federation().federates, kind.federate,
                            &Federate::name);
}

SlotTable::Declared SlotTable::declared_by(const Kind& kind) const {
  Declared declared;
  for (const Rank rank : census_.roster().find(kind.federate)) {
    const protocols::Declaration& declaration = census_.declaration(rank);
    if (!kind.entity_type.empty()) {
      const auto type = std::ranges::find(declaration.entity_types, kind.entity_type,
                                          &protocols::EntityType::name);
      return {type->attributes, type->numbers, {}};
    }
    declared.open = declared.open || declaration.late_outputs;
    auto& names = declaration.late_outputs ? declared.perhaps : declared.attributes;
    names.insert(names.end(), declaration.attributes.begin(), declaration.attributes.end());
  }
  return declared;
}

std::uint32_t SlotTable::slot_for(Watch watch) {
  const auto known = std::ranges::find_if(watches, [&](const Watch& each) {
    return each.kind == watch.kind && each.attribute == watch.attribute &&
           each.source == watch.source;
  });
  if (known != watches.end()) return known->slot;
  watch.slot = static_cast<std::uint32_t>(watches.size());
  return watches.emplace_back(std::move(watch)).slot;
}

Binding SlotTable::bind(const Reference& reference, const Origin& origin) {
  const std::uint32_t index = find_kind(census_.kinds(), reference);
  const Kind& kind = census_.kinds()[index];
  const Federate& federate = federate_of(kind);
  const std::string& name = reference.name;
  if (federate.function) {
    throw ExpressionError(
        fmt::format(R"("{0}" is a function, and has no attributes. Write {0}(...))", federate.name),
        reference.column);
  }
  Binding binding{index, kind.count, 0, kind.creatable};
  // The numbers of created entities are known only once they report them.
  if (name == "id" && !kind.creatable) return binding;

  const Declared declared = declared_by(kind);
  const bool is_own = name == "id" || has(declared.attributes, name);
  const bool built_in = !is_own && !has(declared.perhaps, name) && is_built_in(name);
  if (!is_own && !built_in && !declared.open) {
    std::vector<std::string> known;
    known.reserve(declared.attributes.size());
    for (const std::string& each : declared.attributes)
      known.push_back(reference.kind + "." + each);
    for (const char* each : {"local_clock", "messages_received"}) {
      if (formats::looks_like(name, each)) known.push_back(reference.kind + "." + each);
    }
    throw ExpressionError(fmt::format(R"("{}" has no attribute "{}".{})", reference.kind, name,
                                      formats::did_you_mean(reference.kind + "." + name, known)),
                          reference.column);
  }
  Watch watch{index, name};
  if (built_in)
    watch.source =
        name == "local_clock" ? Watch::Source::local_clock : Watch::Source::messages_received;
  watch.counter = !built_in && is_counter(federate, kind.entity_type, name);
  binding.counter = built_in || watch.counter;
  binding.complete = !kind.creatable && !federate.joins_at && !federate.optional &&
                     (built_in || has(declared.numbers, name));
  binding.keepable = binding.complete && !kind.entity_type.empty() && kind.count > 0;
  const std::size_t known = watches.size();
  binding.slot = slot_for(std::move(watch));
  if (binding.slot == known && !is_own && !built_in) {
    unconfirmed.push_back({census_.roster().find(kind.federate), name, false, origin});
  }
  return binding;
}

std::vector<std::uint32_t> SlotTable::bind_topic(const Source& topic) {
  const std::vector<Rank> ranks = census_.roster().find(topic.federate);
  std::vector<std::string> known;
  bool open = false;
  for (const Rank rank : ranks) {
    open = open || census_.declaration(rank).late_outputs;
    for (const auto& port : census_.declaration(rank).topics)
      known.push_back(topic.federate + "." + port.name);
  }
  const std::string name = topic.federate + "." + topic.topic;
  if (!has(known, name) && !open) {
    throw Mistake(fmt::format(R"({}: [record] names the topic "{}", which nobody publishes.{})",
                              topic.origin, name, formats::did_you_mean(name, known)));
  }
  if (topic.index && census_.hosts_entities(ranks.front())) {
    throw Mistake(
        fmt::format(R"({}: [record] names "{}" of one process, but that federate hosts )"
                    "entities, and its processes have no topics of their own. Remove the index",
                    topic.origin, name));
  }
  if (!has(known, name)) unconfirmed.push_back({ranks, topic.topic, true, topic.origin});
  std::vector<std::uint32_t> slots;
  for (std::uint32_t index = 0; index < census_.kinds().size(); ++index) {
    if (census_.kinds()[index].federate != topic.federate) continue;
    slots.push_back(slot_for({index, topic.topic, 0, Watch::Source::topic}));
  }
  return slots;
}

void SlotTable::check_counters() const {
  std::vector<std::string> mistakes;
  for (const Federate& federate : census_.roster().federation().federates) {
    if (federate.counters.empty()) continue;
    std::vector<std::string> known;
    bool open = false;
    for (const Kind& kind : census_.kinds()) {
      if (kind.federate != federate.name) continue;
      const Declared declared = declared_by(kind);
      open = open || declared.open;
      for (const std::string& name : declared.attributes) {
        known.push_back(name);
        known.push_back((kind.entity_type.empty() ? kind.federate : kind.entity_type) + "." + name);
      }
    }
    for (const Counter& counter : federate.counters) {
      if (open || has(known, counter.name)) continue;
      mistakes.push_back(fmt::format(
          R"({}: federate "{}" has no attribute "{}" to be a counter.{})", counter.origin,
          federate.name, counter.name, formats::did_you_mean(counter.name, known)));
    }
  }
  if (!mistakes.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes, "\n")));
}

}  // namespace tactus::rti
