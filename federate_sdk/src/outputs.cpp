#include "federate_sdk/src/outputs.hpp"

#include <fmt/core.h>

#include "federate_sdk/src/values.hpp"

namespace tactus::detail {
namespace {

// Debian's Abseil has a string_view of its own.
absl::string_view key(std::string_view name) { return {name.data(), name.size()}; }

}  // namespace

void declare_unit(protocols::Port& port, std::string_view unit) {
  if (port.name.empty()) throw Error(ErrorCode::usage, "a name must not be empty");
  if (port.unit.empty()) port.unit = unit;
  if (unit.empty() || unit == port.unit) return;
  throw Error(ErrorCode::usage, fmt::format(R"("{}" is declared in "{}" and again in "{}")",
                                            port.name, port.unit, unit));
}

void set_attribute(protocols::Engine& engine, std::uint32_t slot, std::string_view name,
                   ValueView value) {
  if (auto attribute = to_attribute(value)) return engine.set(slot, std::move(*attribute));
  if (value.type() == Type::null) return engine.set(slot, {});
  engine.fail(fmt::format(
      R"(it set "{}", which an expression or [record] reads, to something that is not a number, a truth value )"
      "or an array of numbers",
      name));
}

std::uint32_t Outputs::declare(std::string_view name, std::string_view unit, bool topic) {
  const auto [found, added] = numbers_.try_emplace(key(name), outputs_.size());
  if (added) outputs_.emplace_back().port.name = name;
  Output& output = outputs_[found->second];
  declare_unit(output.port, unit);
  output.topic = output.topic || topic;
  return found->second;
}

bool Outputs::declared(std::string_view name, bool topic) const {
  const auto found = numbers_.find(key(name));
  return found != numbers_.end() && (!topic || outputs_[found->second].topic);
}

void Outputs::describe(protocols::Declaration& declaration) const {
  for (const Output& output : outputs_) {
    if (output.topic) declaration.topics.push_back(output.port);
    declaration.attributes.push_back(output.port.name);
  }
}

void Outputs::publish(std::uint32_t number, std::optional<std::string_view> receiver,
                      ValueView value, const std::optional<Time>& delay, std::int32_t priority) {
  Output& output = in_use(number);
  protocols::Engine& engine = session_.engine();
  if (!std::exchange(output.was_published, true)) session_.used_topics.push_back(output.port.name);
  try {
    engine.send(receiver ? targets(output, *receiver) : *output.subscribers, to_payload(value),
                session_.delay(delay), priority);
  } catch (const protocols::TimeError& error) {
    engine.fail(fmt::format(R"(it published "{}" with a delay that cannot be: {})",
                            output.port.name, error.what()));
  }
  if (output.recorded || !session_.taps.empty()) report(output, value);
  mirror(number, value);
}

void Outputs::report(const Output& output, ValueView value) {
  const protocols::Directory& directory = session_.engine().directory();
  const std::uint32_t kind = directory.actors()[session_.engine().actor()].kind;
  if (output.recorded)
    record(*directory.slot_of(kind, output.port.name, protocols::Watch::Source::topic), value);
  for (const protocols::Watch& tap : session_.taps) {
    if (tap.kind == kind && tap.attribute == output.port.name) record(tap.slot, value);
  }
}

// An array of numbers is a vector, however it is spelt.
void Outputs::record(std::uint32_t slot, ValueView value) {
  protocols::Engine& engine = session_.engine();
  const auto numbers = value.type() == Type::json ? to_attribute(value) : std::nullopt;
  const auto* vector = numbers ? std::get_if<std::vector<double>>(&*numbers) : nullptr;
  engine.record(
      slot, to_payload(vector != nullptr ? Codec<std::vector<double>>::encode(*vector) : value));
}

void Outputs::mirror(std::uint32_t number, ValueView value) {
  Output& output = in_use(number);
  if (output.was_set && output.watches.empty()) return;
  // Only the first value is looked at if nobody reads the attribute: it may be large.
  auto attribute = to_attribute(value);
  if (attribute || output.watches.empty()) note_set(output);
  const auto slot = slot_for_actor(output);
  if (attribute && slot) session_.engine().set(*slot, std::move(*attribute));
}

void Outputs::set(std::uint32_t number, ValueView value) {
  Output& output = in_use(number);
  note_set(output);
  if (const auto slot = slot_for_actor(output)) {
    set_attribute(session_.engine(), *slot, output.port.name, value);
  }
}

const protocols::Target* Outputs::appointee(const std::string& receiver) {
  if (const auto known = appointees_.find(receiver); known != appointees_.end()) {
    return &known->second;
  }
  const protocols::Directory& directory = session_.engine().directory();
  std::vector<protocols::Target> subscribers;
  for (const protocols::Route& route : directory.start().routes) {
    subscribers.insert(subscribers.end(), route.targets.begin(), route.targets.end());
  }
  const auto named = directory.narrow(subscribers, receiver);
  if (!named.empty()) return &appointees_.emplace(receiver, named.front()).first->second;
  session_.engine().fail(
      fmt::format(R"(it made an appointment with "{}", which is not one of its subscribers: {})",
                  receiver, directory.describe(subscribers)));
  return nullptr;
}

void Outputs::note_set(Output& output) {
  if (!std::exchange(output.was_set, true)) session_.used_attributes.push_back(output.port.name);
}

Outputs::Output& Outputs::in_use(std::uint32_t number) {
  Output& output = outputs_[number];
  if (output.subscribers != nullptr) return output;
  const protocols::Directory& directory = session_.engine().directory();
  output.subscribers = &directory.subscribers(output.port.name);
  for (const protocols::Watch& watch : directory.start().watches) {
    if (watch.attribute != output.port.name) continue;
    if (watch.source == protocols::Watch::Source::attribute) output.watches.push_back(watch);
    output.recorded = output.recorded || watch.source == protocols::Watch::Source::topic;
  }
  return output;
}

std::optional<std::uint32_t> Outputs::slot_for_actor(const Output& output) const {
  const protocols::Engine& engine = session_.engine();
  for (const protocols::Watch& watch : output.watches) {
    if (watch.kind == engine.directory().actors()[engine.actor()].kind) return watch.slot;
  }
  return std::nullopt;
}

const std::vector<protocols::Target>& Outputs::targets(Output& output, std::string_view receiver) {
  const protocols::Directory& directory = session_.engine().directory();
  const auto [found, added] = output.receivers.try_emplace(key(receiver));
  if (added) found->second = directory.narrow(*output.subscribers, receiver);
  if (found->second.empty()) {
    session_.engine().fail(fmt::format(
        R"(it published "{}" to "{}", which is not one of that topic's subscribers: {})",
        output.port.name, receiver, directory.describe(*output.subscribers)));
  }
  return found->second;
}

}  // namespace tactus::detail
