#include "rti/hla/translator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/engine/digest.hpp"
#include "rti/federation/federation.hpp"
#include "rti/hla/payloads.hpp"

namespace tactus::rti {
namespace {

namespace hla = protocols::hla;
using hla::Datum;

// The senders of interactions.
constexpr const char* kFederates = "HLAfederate";

bool is_of_the_mom(const hla::Class& type) {
  return type.path.find(".HLAmanager") != std::string::npos;
}

// Its own name if no other class has that, and else its path below the root, joined by "_".
std::string name_in_files(const hla::Hierarchy& classes, const hla::Class& type) {
  if (std::ranges::count(classes.classes, type.name, &hla::Class::name) == 1) return type.name;
  std::string name = type.path.substr(type.path.find('.') + 1);
  std::ranges::replace(name, '.', '_');
  return name;
}

std::uint64_t number_of(const std::string& name) {
  return protocols::kCreated | protocols::hash_bytes(name, 0) >> 2;
}

}  // namespace

Translator::Translator(const hla::Fom& fom) {
  declaration_.entity_types.push_back({kFederates, 0, {}, {}, true});
  const auto offer = [this](const std::string& topic, Name name) {
    if (names_.emplace(topic, std::move(name)).second) declaration_.topics.push_back({topic, {}});
  };
  for (Handle type = 1; fom.objects.defines(type); ++type) {
    if (is_of_the_mom(fom.objects[type])) continue;
    const std::string name = name_in_files(fom.objects, fom.objects[type]);
    protocols::EntityType entities{name, 0, {}, {}, true};
    for (const Handle field : fom.objects[type].fields) {
      entities.attributes.push_back(fom.objects.field(field).name);
      offer(name + "." + entities.attributes.back(), {false, type, field, name});
    }
    names_.emplace(name + ".id", Name{false, type, 0, name});
    declaration_.entity_types.push_back(std::move(entities));
  }
  for (Handle type = 1; fom.interactions.defines(type); ++type) {
    if (is_of_the_mom(fom.interactions[type])) continue;
    const std::string name = name_in_files(fom.interactions, fom.interactions[type]);
    offer(name, {true, type, 0, kFederates});
    for (const Handle field : fom.interactions[type].fields)
      offer(name + "." + fom.interactions.field(field).name, {true, type, field, kFederates});
  }
}

void Translator::start(const protocols::Start& start) {
  for (const protocols::Route& route : start.routes)
    use_of(route.topic, start).targets = route.targets;
  for (const protocols::Watch& watch : start.watches) {
    if (watch.source == protocols::Watch::Source::attribute) {
      use_of(start.kinds[watch.kind].entity_type + "." + watch.attribute, start).attribute_slot =
          watch.slot;
    } else if (watch.source == protocols::Watch::Source::topic) {
      Use& use = use_of(watch.attribute, start);
      if (use.kind == watch.kind) use.topic_slot = watch.slot;
    }
  }
}

Translator::Use& Translator::use_of(const std::string& name, const protocols::Start& start) {
  const auto found = names_.find(name);
  if (found == names_.end())
    throw Mistake(fmt::format(R"("{}" is no attribute or interaction of the FOM)", name));
  const Name& named = found->second;
  Use& use = (named.interaction ? interactions_ : attributes_)[name];
  use.type = named.type;
  use.field = named.field;
  const auto kind = std::ranges::find_if(start.kinds, [&](const protocols::Kind& each) {
    return each.federate == kGateway && each.entity_type == named.entity_type;
  });
  use.kind = kind - start.kinds.begin();
  return use;
}

Translation Translator::translate(const hla::Fom& fom, const std::string& sender,
                                  const hla::Act& message, const hla::Object* object) const {
  Translation result;
  const hla::Hierarchy& classes = object != nullptr ? fom.objects : fom.interactions;
  for (const auto& [name, use] : object != nullptr ? attributes_ : interactions_) {
    if (!classes.is_a(object != nullptr ? object->type : message.subject, use.type)) continue;
    result.blamed = {use.kind, number_of(object != nullptr ? object->name : sender)};
    const bool removed = message.verb == hla::Verb::remove;
    if (use.attribute_slot && (removed || use.field == 0)) {
      result.changes.push_back({{}, *use.attribute_slot, result.blamed.number, {}});
      if (!removed) result.changes.back().value = static_cast<double>(result.blamed.number);
      continue;
    }
    Datum whole{Datum::Kind::record};
    try {
      for (const auto [handle, bytes] : message.values) {
        if (use.field == 0 ? !classes[use.type].has(handle) : handle != use.field) continue;
        whole.names.push_back(classes.field(handle).name);
        whole.items.push_back(hla::decode(fom, classes.field(handle).datatype, bytes));
      }
      if (use.field == 0 || !whole.items.empty())
        add(result, use, use.field == 0 ? whole : whole.items.front());
    } catch (const std::runtime_error& error) {
      result.error =
          fmt::format(R"("{}" has sent "{}"{}, and {})", sender, name,
                      object != nullptr ? " of \"" + object->name + '"' : "", error.what());
      break;
    }
  }
  return result;
}

void Translator::add(Translation& to, const Use& use, const Datum& datum) {
  if (use.topic_slot || !use.targets.empty())
    to.events.push_back({to.blamed, to_payload(datum), &use.targets, use.topic_slot});
  if (!use.attribute_slot) return;
  auto value = to_attribute(datum);
  if (!value) {
    throw std::runtime_error(
        "the FOM makes that text or bytes, which no expression can read. [record] topics can");
  }
  to.changes.push_back({{}, *use.attribute_slot, to.blamed.number, std::move(*value)});
}

}  // namespace tactus::rti
